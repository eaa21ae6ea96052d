import { escapeHtml } from '../html-escape.js'
import type { Answer } from '../http/answer.js'
import type { AnyText } from '../long-text.js'

/** XML cannot hold most control characters, not even as references. */
export function withoutIllegalXml(text: string): string {
  return text.replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, ' ')
}

export const escapeXml = (text: string): string => escapeHtml(withoutIllegalXml(text))

export function xmlAnswer(body: AnyText): Answer {
  return { status: 200, headers: { 'content-type': 'application/xml; charset=utf-8' }, body }
}
