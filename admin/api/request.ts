import type { JsonObject } from '../../schemas/json'
import { API_PATH } from '../place'
import { asSentence } from '../ui/words'

export interface FieldProblem {
  field: string
  message: string
}

/** A refusal by the server, or with the status 0, no answer at all. */
export class ApiError extends Error {
  readonly code: string
  readonly details: FieldProblem[]

  constructor(
    readonly status: number,
    /** The whole answer. A conflict has the current version in `data`. */
    readonly body: JsonObject,
    readonly headers = new Headers(),
  ) {
    const sentences = [body.error, body.message, body.details].filter(
      (text) => typeof text === 'string',
    )
    super(sentences.map(asSentence).join(' ') || `The server answered with the status ${status}.`)
    this.code = typeof body.code === 'string' ? body.code : ''
    // The routes of themes give their cause there, as a sentence.
    this.details = (Array.isArray(body.details) ? body.details : []) as unknown as FieldProblem[]
  }
}

/** A refusal like the server's, for a rule that the form knows itself. */
export function refusal(field: string, message: string): ApiError {
  return new ApiError(400, { error: message, details: [{ field, message }] })
}

export const unreachable = () =>
  new ApiError(0, { error: 'The server cannot be reached. Check your connection.' })

const tooSlow = () => new ApiError(504, { error: 'The server takes too long to answer.' })

/** The most that the API searches for, unless it is configured otherwise. */
export const LONGEST_SEARCH = 256

export type Query = Record<string, string | number | boolean | undefined>

export interface RequestOptions {
  query?: Query
  body?: unknown
  headers?: Record<string, string>
  signal?: AbortSignal
  /** How long to wait for the answer. */
  seconds?: number
  /** Hears the answer's `ETag`, for a later `If-Match`. */
  onVersion?: (etag: string) => void
}

/** A path in which each value is one segment, whatever it holds: path`/posts/${id}`. */
export function path(texts: TemplateStringsArray, ...values: (string | number)[]): string {
  return String.raw({ raw: texts }, ...values.map(encodeURIComponent))
}

/** Empty and undefined values are left out. */
export function apiUrl(route: string, query: Query = {}): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '')
  const search = new URLSearchParams(given.map(([name, value]) => [name, String(value)]))
  return API_PATH + route + (given.length > 0 ? `?${search.toString()}` : '')
}

/** Throws the `ApiError` that an answer stands for, if it is one. */
export function readAnswer(status: number, text: string, headers?: Headers): unknown {
  let body: JsonObject | undefined
  try {
    body = JSON.parse(text) as JsonObject
  } catch {
    // A proxy's error page.
  }
  if (status >= 400 || !body) throw new ApiError(status, body ?? {}, headers)
  return body
}

/** A POST or a DELETE may have much to do, such as installing a theme. */
const secondsFor = (method: string) => (method === 'GET' || method === 'PUT' ? 30 : 120)

/** One attempt, whether or not anyone is signed in. */
export async function send<Answer>(method: string, route: string, options: RequestOptions = {}) {
  const { query, body, signal, seconds = secondsFor(method) } = options
  const headers = {
    ...(body !== undefined && { 'content-type': 'application/json' }),
    ...options.headers,
  }
  const timeout = AbortSignal.timeout(seconds * 1000)
  const failed = (error: unknown): never => {
    if (signal?.aborted) throw error
    throw timeout.aborted ? tooSlow() : unreachable()
  }
  const either = AbortSignal.any(signal ? [signal, timeout] : [timeout])
  const init = { method, headers, signal: either, body: JSON.stringify(body) }
  const response = await fetch(apiUrl(route, query), init).catch(failed)
  const etag = response.headers.get('etag')
  if (etag !== null) options.onVersion?.(etag)
  return readAnswer(
    response.status,
    await response.text().catch(failed),
    response.headers,
  ) as Answer
}
