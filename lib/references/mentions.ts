import { toAddress, UPLOADS } from '../addresses.js'

/** A file, as far as documents can name it. `url` is like `/images/a.png`. */
export interface Target {
  id: string
  url: string
}

// Up to the first character that could be written in more than one way, or that could end a URL.
const STEM = /\/(?:images|documents)\/[A-Za-z0-9_/-]{0,200}/g

/**
 * The beginnings of the media URLs that a text mentions. It takes no parser, so the index can
 * afford it for every body: any document that uses a file has that file's stem among these.
 */
export function mediaStemsIn(text: string): string[] {
  if (!text.includes('/images/') && !text.includes('/documents/')) return []
  return [...new Set(text.replace(/\\(?=[_-])/g, '').match(STEM))]
}

/** Whether a URL, in any spelling and with any origin or base path, is the file's. */
export function pointsTo(written: string, { url }: Target): boolean {
  const address = toAddress(written)
  return address === url || address.endsWith(UPLOADS + url)
}
