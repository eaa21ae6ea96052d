import { type TProperties, type TSchema, Type } from 'typebox'

/** A good answer: `success: true` and the given fields. */
export const Success = <Fields extends TProperties>(fields: Fields) =>
  Type.Object({ success: Type.Literal(true), ...fields })

export const Data = <Value extends TSchema>(data: Value) => Success({ data })

/** Some of a list, and how many there are in all. */
export const Listed = <Item extends TSchema>(item: Item) =>
  Success({ data: Type.Array(item), meta: Type.Object({ total: Type.Integer() }) })

export const Done = Type.Object(Success({}).properties, { title: 'Done' })

export const Message = Type.Object(Success({ message: Type.String() }).properties, {
  title: 'Message',
})

export const Failure = Type.Object(
  {
    success: Type.Literal(false),
    error: Type.String({ description: 'A sentence for a person' }),
    code: Type.String({ description: 'A stable name, such as `AERIE_INVALID_DATA`' }),
    details: Type.Optional(
      Type.Array(Type.Object({ field: Type.String(), message: Type.String() })),
    ),
  },
  { title: 'Failure', additionalProperties: true },
)

export const IdParams = Type.Object({ id: Type.String() })
