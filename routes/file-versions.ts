// Conflicts between saves of the settings or the menu. Documents read `If-Match` the same way.
import type { FastifyReply, FastifyRequest } from 'fastify'
import { entityTagsIn } from '../lib/http/entity-tags.js'
import type { RouteNotes } from '../schemas/notes.js'
import { Failure } from '../schemas/envelope.js'

const versioned = { headers: { ETag: 'The version, for `If-Match`' } }

export const SENDS_VERSION: RouteNotes = { answers: { 200: versioned } }

export const checksVersion = (status = 200): RouteNotes => ({
  headers: { 'If-Match': 'The ETag when you read it' },
  answers: {
    [status]: versioned,
    412: { description: 'It has changed since. Nothing was saved.', schema: Failure },
  },
})

/** Undefined if any version will do. */
export const versionsIn = ({ headers }: FastifyRequest) => entityTagsIn(headers['if-match'] ?? '*')

export function sendVersion(reply: FastifyReply, file: { version(): string }): void {
  void reply.header('etag', `"${file.version()}"`)
}
