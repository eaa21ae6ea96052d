import { type TProperties, type TSchema, Type } from 'typebox'

/** A good answer: `success: true` and the given fields. */
export const Success = <Fields extends TProperties>(fields: Fields) =>
  Type.Object({ success: Type.Literal(true), ...fields })

export const Data = <Value extends TSchema>(data: Value) => Success({ data })

/** Some of a list, and how many there are in all. */
export const Listed = <Item extends TSchema>(item: Item) =>
  Success({ data: Type.Array(item), meta: Type.Object({ total: Type.Integer() }) })

export const Done = Success({})

export const Message = Success({ message: Type.String() })

export const Failure = Type.Object(
  {
    success: Type.Literal(false),
    error: Type.String(),
    code: Type.String(),
    details: Type.Optional(
      Type.Array(Type.Object({ field: Type.String(), message: Type.String() })),
    ),
  },
  { additionalProperties: true },
)

export const IdParams = Type.Object({ id: Type.String() })
