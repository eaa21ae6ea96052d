import { STATUS_CODES } from 'node:http'
import { toUrlPath, UPLOADS } from '../addresses.js'
import { hasCode, messageOf } from '../errors.js'
import { isJsonObject } from '../json.js'
import { FileError, type Reply } from './send.js'

export interface Stored {
  /** `existing`: the site already had these bytes. */
  status: 'uploaded' | 'existing'
  id: string
  url: string
}

export interface Failure {
  status: 'failed'
  error: string
  /** Set if another try may succeed: the least that the server asks us to wait. */
  retryAfterMs?: number
  /** Every other file would fail in the same way. */
  stopsAll?: boolean
}

/** What came of one try. */
export type Verdict = Stored | Failure

const NO_CONNECTION = ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN', 'EHOSTUNREACH', 'ENETUNREACH']

const failed = (error: string, more?: Partial<Failure>): Failure => ({
  status: 'failed',
  error,
  ...more,
})

export function judgeReply({ status, headers, text }: Reply, site: string): Verdict {
  const body = objectIn(text)
  const stop = (error: string) => failed(error, { stopsAll: true })

  if (status === 401) return stop(`${site} refused AERIE_TOKEN: it is wrong, expired or revoked.`)
  // A firewall's 403 is not in our envelope, and may be about this file alone.
  if (status === 403 && body.success === false) {
    return stop(`${site} refused AERIE_TOKEN: it needs the scope media:write.`)
  }
  if (status >= 300 && status < 400) {
    const place = headers.location?.replace(/\/api\/media\/upload\/?$/, '') || 'another address'
    return stop(`${site} redirects to ${place}, where the token is not sent unless --url names it.`)
  }
  if (status < 300 || status === 404 || status === 405) {
    const { id, url } = isJsonObject(body.data) ? body.data : {}
    if (typeof id !== 'string' || typeof url !== 'string') {
      return stop(`${site} does not answer as an Aerie site (status ${status}): check --url.`)
    }
    // A file that was copied into the site by hand may have any name.
    const whole = `${site}${UPLOADS}${toUrlPath(url)}`
    return { status: status === 201 ? 'uploaded' : 'existing', id, url: whole }
  }

  const reason = typeof body.error === 'string' ? body.error : (STATUS_CODES[status] ?? 'Refused')
  const detail = typeof body.message === 'string' ? ` ${body.message}` : ''
  const error = `${reason.replace(/\.$/, '')} (${status}).${detail}`
  if (status !== 429 && status < 500) return failed(error)
  return failed(error, { retryAfterMs: waitIn(headers['retry-after']) })
}

/** Judges a try that got no answer. */
export function judgeError(error: unknown, site: string): Failure {
  if (error instanceof FileError) return failed(error.message)
  const code = error instanceof Error && 'code' in error ? String(error.code) : ''
  // With several addresses tried, the error has a code and no message.
  const cause = messageOf(error).trim() || code
  if (/CERT|SELF_SIGNED|UNABLE_TO_VERIFY|^ERR_(SSL|TLS)_|^EPROTO$/.test(code)) {
    const fault = code === 'EPROTO' ? 'it does not speak HTTPS' : cause
    return failed(`There is no secure connection to ${site} (${fault}).`, { stopsAll: true })
  }
  if (hasCode(error, ...NO_CONNECTION) || isFromConnecting(error)) {
    return failed(`${site} cannot be reached (${cause}).`, { retryAfterMs: 0, stopsAll: true })
  }
  return failed(`The connection failed (${cause}).`, { retryAfterMs: 0 })
}

function isFromConnecting(error: unknown): boolean {
  if (error instanceof AggregateError) return error.errors.every(isFromConnecting)
  return error instanceof Error && 'syscall' in error && error.syscall === 'connect'
}

function objectIn(text: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text)
    return isJsonObject(value) ? value : {}
  } catch {
    return {}
  }
}

/** `Retry-After` holds seconds or a date. */
function waitIn(header = ''): number {
  const wait = /^\d+(\.\d+)?$/.test(header)
    ? Number(header) * 1000
    : Date.parse(header) - Date.now()
  return wait > 0 ? wait : 0
}
