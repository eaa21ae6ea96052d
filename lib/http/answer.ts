import type { AnyText } from '../long-text.js'

/** A whole response, apart from any server. */
export interface Answer {
  status: number
  headers: Record<string, string>
  body: AnyText
  /** When it may be out of date though no content has changed, in Unix milliseconds. */
  expiresAt?: number
}

export function jsonAnswer(body: object, status = 200): Answer {
  return jsonTextAnswer(JSON.stringify(body), status)
}

export function jsonTextAnswer(body: AnyText, status = 200): Answer {
  return { status, headers: { 'content-type': 'application/json; charset=utf-8' }, body }
}

export function htmlAnswer(body: AnyText, status = 200): Answer {
  return { status, headers: { 'content-type': 'text/html; charset=utf-8' }, body }
}

export function redirectAnswer(location: string, status = 301): Answer {
  return { status, headers: { location, 'content-type': 'text/plain; charset=utf-8' }, body: '' }
}
