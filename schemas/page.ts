import { type TSchema, Type } from 'typebox'
import { Success } from './envelope.js'

export const DEFAULT_PAGE_SIZE = 50

/** The query of a log that is read from its newest line back. */
export const PageParameters = {
  limit: Type.Optional(
    Type.Integer({ minimum: 1, maximum: 100, description: `Default: ${DEFAULT_PAGE_SIZE}` }),
  ),
  cursor: Type.Optional(Type.String({ description: 'The `nextCursor` of the page before' })),
}

export interface Page<Item> {
  data: Item[]
  meta: { limit: number; nextCursor: string | null }
}

export const Page = <Item extends TSchema>(item: Item) =>
  Success({
    data: Type.Array(item),
    meta: Type.Object({
      limit: Type.Integer(),
      nextCursor: Type.Union([Type.String(), Type.Null()], {
        description: 'Null on the last page',
      }),
    }),
  })
