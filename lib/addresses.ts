import type { Json } from '../schemas/json.js'

// An address is a path on the site as people read it: decoded, in NFC, with no trailing slash.

export function toAddress(path: string): string {
  const trimmed = decodeLeniently(path.replace(/[?#].*/s, '').trim())
  return `/${trimmed.split('/').filter(Boolean).join('/')}`.normalize('NFC')
}

/** The address as it stands in a link or a header. */
export function toUrlPath(address: string): string {
  if (/^[\w/.-]*$/.test(address)) return address
  return address.toWellFormed().split('/').map(encodeURIComponent).join('/')
}

export const UPLOADS = '/content/uploads'

/** Where the file is that a media field's `url` names. Such a `url` leaves out the uploads folder. */
export function toMediaUrl(baseUrl: string, url: string): string {
  if (/^(https?:)?\/\//i.test(url)) return url
  return baseUrl + toUrlPath(UPLOADS + withoutUploads(toAddress(url)))
}

export function withoutUploads(address: string): string {
  return address.startsWith(`${UPLOADS}/`) ? address.slice(UPLOADS.length) : address
}

/** The items of a document's `aliases` field, as they are written. */
export function listAliases(aliases: Json | undefined): string[] {
  return [aliases].flat().filter((alias) => typeof alias === 'string')
}

function decodeLeniently(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}
