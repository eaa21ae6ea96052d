import { toAddress, UPLOADS } from '../addresses.js'
import { isLarge } from '../large-texts.js'
import { parseCopyAddress } from '../media/copies/addresses.js'

/** A file, as far as documents can name it. `url` is like `/images/a.png`. */
export interface Target {
  id: string
  url: string
  /** The hosts under which this site is known. A whole URL on any other is someone else's file. */
  hosts: string[]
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

/** Whether a URL, in any spelling and under any base path, is the file's or a resized copy's. */
export function pointsTo(written: string, { url, hosts }: Target): boolean {
  // A whole image in a `data:` URL would take long to decode.
  if (isLarge(written)) return false
  const host = /^(?:https?:)?\/\/([^/?#]*)/i.exec(written.trim())?.[1]
  if (host !== undefined && !hosts.includes(host.toLowerCase())) return false
  const address = toAddress(written)
  const own = address.slice(Math.max(0, address.indexOf(`${UPLOADS}/`)))
  return own === url || own === UPLOADS + url || parseCopyAddress(own)?.url === url
}
