import { type Static, Type } from 'typebox'

const OptionalText = Type.Optional(Type.String())
const Pixels = Type.Optional(Type.Integer({ minimum: 1 }))

export const MediaType = Type.Enum(['image', 'document'])
export type MediaType = Static<typeof MediaType>

/** An uploaded file. Any other field of its sidecar comes along. */
export const MediaFile = Type.Object(
  {
    id: Type.String(),
    filename: Type.String(),
    originalFilename: OptionalText,
    path: Type.String({ description: 'Relative to the site folder' }),
    url: Type.String({ description: 'Relative to /content/uploads, and not percent-encoded' }),
    size: Type.Integer({ description: 'In bytes' }),
    type: MediaType,
    createdAt: Type.String(),
    modifiedAt: Type.String({ description: "The file's time on disk" }),
    updatedAt: OptionalText,
    alt: OptionalText,
    caption: OptionalText,
    title: OptionalText,
    description: OptionalText,
    width: Pixels,
    height: Pixels,
  },
  { additionalProperties: true },
)
export type MediaFile = Static<typeof MediaFile>

export const MediaChanges = Type.Object({ alt: OptionalText, caption: OptionalText })
export type MediaChanges = Static<typeof MediaChanges>

export const MediaListQuery = Type.Object({
  type: Type.Optional(Type.String({ description: '`image`, the default, or `document`' })),
  search: OptionalText,
  sort: Type.Optional(
    Type.String({ description: '`filename`, the default, `createdAt` or `size`; `-` descends' }),
  ),
  limit: OptionalText,
  offset: OptionalText,
})
export type MediaListQuery = Static<typeof MediaListQuery>

export const CopyQuery = Type.Object({
  w: Type.Optional(Type.String({ description: 'In pixels, rounded up to a configured width' })),
  format: Type.Optional(Type.String({ description: '`webp`, `avif`, `jpeg` or `png`' })),
})
export type CopyQuery = Static<typeof CopyQuery>
