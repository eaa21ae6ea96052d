import type { TSchema } from 'typebox'
import type { Scope } from './token.js'

export interface AnswerNotes {
  description?: string
  /** Each header with what it means. */
  headers?: Record<string, string>
  /** The media type, if it is not JSON. */
  type?: string
  /** For a status that the route's `response` does not list. */
  schema?: TSchema
}

/** What the description says of a route beyond its schemas: the value of `schema.openapi`. */
export interface RouteNotes {
  /** Each request header with what it means. */
  headers?: Record<string, string>
  /** The fields of a multipart body. */
  form?: TSchema
  /** What the handler always demands beside the route's permission. */
  alsoNeeds?: Scope
  /** The route is open, but acts on the session that it is sent with. */
  readsSession?: boolean
  /** The name of the parameter that `*` stands for. */
  wildcard?: string
  answers?: Record<number, AnswerNotes>
}

/** The notes of a route that answers through the response cache. */
export function cached({ answers = {}, ...notes }: RouteNotes = {}): RouteNotes {
  const headers = { ETag: 'Send it back as `If-None-Match`' }
  return {
    ...notes,
    headers: { ...notes.headers, 'If-None-Match': 'The ETag of an answer that you still have' },
    answers: {
      ...answers,
      200: { ...answers[200], headers },
      304: { description: 'It has not changed' },
    },
  }
}

/** A form's field that holds a file. */
export const FormFile = (description: string): TSchema => ({
  type: 'string',
  format: 'binary',
  contentMediaType: 'application/octet-stream',
  description,
})
