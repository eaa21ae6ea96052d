import { decodeHTMLAttribute } from 'entities/decode'
import type { Meter } from '../limits.js'
import { escapeScript, escapeText } from './escapes.js'

const SAFE_SCHEMES: ReadonlySet<string> = new Set(['http', 'https', 'mailto', 'tel'])

/** Browsers skip some of the characters up to U+0020 in a scheme, so all of them are skipped. */
const SCHEME = /^[\0- ]*([a-z][\0- a-z0-9+.-]*):/i

function schemeOf(url: string): string | undefined {
  return SCHEME.exec(url)?.[1]
    ?.replace(/[\0- ]+/g, '')
    .toLowerCase()
}

export function hasUnsafeScheme(url: string): boolean {
  const scheme = schemeOf(url)
  return scheme !== undefined && !SAFE_SCHEMES.has(scheme)
}

/**
 * What a URL attribute makes of a piece of data, before HTML-escaping.
 * `written` is the attribute so far, as it stands in the output.
 */
export function escapeInUrl(piece: string, written: string, meter: Meter): string {
  const hasReferences = written.includes('&')
  meter.spend((written.length + piece.length) * (hasReferences ? 4 : 1))
  const before = hasReferences ? decodeHTMLAttribute(written) : written
  // The theme wrote a script into the link, so the piece is in a script.
  if (schemeOf(before) === 'javascript') return escapeScript(piece, meter)

  const encoded = percentEncode(piece, before, meter)
  if (before.includes('/') || before.includes(':')) return encoded
  // Decoded as one, since the piece could complete a reference: `&` and `colon;`.
  const url = hasReferences
    ? decodeHTMLAttribute(written + escapeText(encoded, meter))
    : written + encoded
  return hasUnsafeScheme(url) ? '#' : encoded
}

function percentEncode(piece: string, before: string, meter: Meter): string {
  if (before.includes('?') || before.includes('#')) {
    return meter.escape(piece, (slice) => encodeURIComponent(slice.toWellFormed()))
  }
  // Themes link terms by name, and a name is one segment whatever it holds.
  if (before.endsWith('/tag/') || before.endsWith('/category/')) {
    return meter.escape(piece, (slice) => slice.replace(/[%/\\?#]/g, encodeURIComponent))
  }
  return piece
}
