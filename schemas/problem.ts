import { type Static, Type } from 'typebox'

/** Something wrong in the site's files. `file` is relative to the site folder. */
export const Problem = Type.Object(
  {
    file: Type.String(),
    line: Type.Optional(Type.Integer()),
    level: Type.Enum(['error', 'warning']),
    message: Type.String(),
  },
  { title: 'Problem' },
)

export type Problem = Static<typeof Problem>
