import { Type } from 'typebox'

const text = Type.Optional(Type.String())
const textOrNull = Type.Optional(Type.Union([Type.String(), Type.Null()]))

/** A document that uses a file. The optional fields come with `includeDetails`. */
export const Reference = Type.Object(
  {
    id: Type.String(),
    title: Type.String(),
    type: Type.String(),
    referenceType: Type.Enum(['featuredImage', 'embedded']),
    slug: text,
    status: text,
    createdAt: text,
    updatedAt: text,
    excerpt: text,
  },
  { title: 'MediaReference' },
)

export const References = { referenced: Type.Boolean(), references: Type.Array(Reference) }

export const Rewording = Type.Object(
  {
    oldAlt: textOrNull,
    newAlt: textOrNull,
    oldCaption: textOrNull,
    newCaption: textOrNull,
  },
  { title: 'Rewording' },
)

export const Reworded = {
  updatedCount: Type.Integer(),
  altUpdates: Type.Optional(Type.Boolean()),
  captionUpdates: Type.Optional(Type.Boolean()),
  message: Type.String(),
}
