import { type Static, Type } from 'typebox'
import { Actor } from './event.js'
import { JsonObject } from './json.js'

const Time = Type.String({ format: 'date-time' })
const TextOrNull = Type.Union([Type.String(), Type.Null()])

export const RevisionReason = Type.Enum(['found', 'created', 'saved', 'autosaved', 'restored'], {
  description: '`found` is the text as Aerie first saw it.',
})
export type RevisionReason = Static<typeof RevisionReason>

const revision = {
  number: Type.Integer(),
  title: Type.String(),
  reason: RevisionReason,
  savedAt: Time,
  savedBy: Actor,
  size: Type.Integer({ description: 'Of the file, in bytes' }),
  etag: Type.String({ description: 'The ETag that the document had with this text' }),
  isCurrent: Type.Boolean(),
}

export const RevisionSummary = Type.Object(revision, { title: 'RevisionSummary' })
export type RevisionSummary = Static<typeof RevisionSummary>

export const Revision = Type.Object(
  {
    ...revision,
    text: Type.String({ description: 'The whole file' }),
    metadata: Type.Union([JsonObject, Type.Null()], { description: 'Null if it cannot be read' }),
    content: TextOrNull,
  },
  { title: 'Revision' },
)
export type Revision = Static<typeof Revision>

export const TrashItem = Type.Object(
  {
    id: Type.String(),
    kind: Type.Enum(['document', 'upload']),
    itemId: Type.String({ description: 'The id of the document or the upload' }),
    collection: TextOrNull,
    title: Type.String(),
    path: Type.String({ description: 'Where it was, relative to the site folder' }),
    deletedAt: Time,
    deletedBy: Actor,
    expiresAt: Time,
  },
  { title: 'TrashItem' },
)
export type TrashItem = Static<typeof TrashItem>

export const TrashQuery = Type.Object({
  itemId: Type.Optional(Type.String({ description: 'Only the document or upload with this id' })),
  limit: Type.Optional(Type.Integer({ minimum: 1, maximum: 100, description: 'Default: 100' })),
  offset: Type.Optional(Type.Integer({ minimum: 0, maximum: 2 ** 31 })),
})
export type TrashQuery = Static<typeof TrashQuery>

export const Restored = Type.Object(
  {
    kind: TrashItem.properties.kind,
    id: Type.String(),
    collection: TextOrNull,
    note: Type.Optional(Type.String({ description: 'What had to change for it to come back' })),
  },
  { title: 'Restored' },
)
export type Restored = Static<typeof Restored>

export const PendingEdit = Type.Object(
  {
    metadata: JsonObject,
    content: Type.Optional(Type.String({ description: 'Absent if the body stays' })),
    version: Type.Integer({ description: 'Changes with each save of the edit' }),
    baseEtag: Type.String({ description: 'The ETag of the document that the edit started from' }),
    isStale: Type.Boolean({ description: 'Whether the document has changed since' }),
    savedAt: Time,
    savedBy: Actor,
  },
  { title: 'PendingEdit' },
)
export type PendingEdit = Static<typeof PendingEdit>

export const PendingQuery = Type.Object({
  version: Type.Optional(
    Type.Integer({ description: 'The version that you last saw, 0 for none. Another answers 409' }),
  ),
})

export const PreviewLink = Type.Object(
  {
    token: Type.String(),
    url: Type.String({ description: 'At the frontend if `previewUrl` is set, else on the site' }),
    siteUrl: Type.Union([Type.String(), Type.Null()], { description: 'In the active theme' }),
    expiresAt: Time,
  },
  { title: 'PreviewLink' },
)
export type PreviewLink = Static<typeof PreviewLink>
