import { type Static, Type } from 'typebox'
import { Parameter } from './described.js'
import { FormFile, type RouteNotes } from './notes.js'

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
  { title: 'MediaFile', additionalProperties: true },
)
export type MediaFile = Static<typeof MediaFile>

export const MediaChanges = Type.Object(
  { alt: OptionalText, caption: OptionalText },
  { title: 'MediaChanges' },
)
export type MediaChanges = Static<typeof MediaChanges>

const Size = Type.Optional(Type.Integer({ description: 'For an image with no size of its own' }))

export const TAKES_UPLOAD: RouteNotes = {
  form: Type.Object({
    file: FormFile('Its extension decides its type'),
    alt: OptionalText,
    width: Size,
    height: Size,
    dedupe: Type.Optional(Type.Boolean({ description: 'Do not store the same bytes twice' })),
  }),
  answers: { 200: { description: 'With `dedupe`: the file that has these bytes already' } },
}

export const MediaListQuery = Type.Object({
  type: Parameter(Type.Enum(['image', 'document'], { default: 'image' })),
  search: OptionalText,
  sort: Parameter(
    Type.Enum(['filename', '-filename', 'createdAt', '-createdAt', 'size', '-size'], {
      default: 'filename',
    }),
  ),
  limit: Parameter(Type.Integer({ minimum: 0 })),
  offset: Parameter(Type.Integer({ minimum: 0 })),
})
export type MediaListQuery = Static<typeof MediaListQuery>

export const CopyQuery = Type.Object({
  w: Parameter(
    Type.Integer({ minimum: 1, description: 'In pixels, rounded up to a configured width' }),
  ),
  format: Parameter(Type.Enum(['webp', 'avif', 'jpeg', 'png'])),
})
export type CopyQuery = Static<typeof CopyQuery>

export const SENDS_FILE: RouteNotes = {
  wildcard: 'path',
  headers: { Range: 'Such as `bytes=0-1023`', 'If-None-Match': 'The ETag of a copy that you have' },
  answers: {
    200: { type: '*/*', description: 'The bytes', headers: { ETag: 'For `If-None-Match`' } },
    206: { type: '*/*', headers: { 'Content-Range': 'Which bytes these are' } },
    304: { description: 'It has not changed' },
    404: { type: 'text/html', description: "The site's own page for what is not found" },
  },
}
