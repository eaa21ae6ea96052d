import type { MediaFile, MediaType } from '../../schemas/media'
import type { Data } from '../api'
import { refresh } from '../api/query-client'
import { belowSite, PLACE } from '../place'
import { sendForm, type Sending } from './send-form'

const UPLOADS = '/content/uploads'
const RESIZABLE = /\.(jpe?g|png|gif|webp|avif)$/i
const DRAWN = /\.(svg|ico)$/i
const REFRESH_PAUSE_MS = 300

export const typeOfName = (name: string): MediaType =>
  RESIZABLE.test(name) || DRAWN.test(name) ? 'image' : 'document'

/** The name that the file came with. */
export const nameOf = (file: MediaFile): string => file.originalFilename || file.filename

let refreshTimer: number | undefined

/** Rejects with an `AbortError` if `signal` ends it. Lists of media then renew themselves. */
export async function uploadFile(file: File, options: Sending = {}): Promise<MediaFile> {
  // Without `alt` the server takes the file's name, which describes nothing to a reader.
  const { data } = await sendForm<Data<MediaFile>>('/media/upload', { alt: '', file }, options)
  refreshTimer ??= window.setTimeout(() => {
    refreshTimer = undefined
    void refresh('/media')
  }, REFRESH_PAUSE_MS)
  return data
}

/** Brackets too, so that the address can stand in Markdown. */
const encodePath = (path: string): string =>
  encodeURI(path.toWellFormed()).replace(
    /[#?()]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  )

/** Where a file of the library is. With a `width`, a smaller copy if its format has one. */
export function fileUrl({ url }: Pick<MediaFile, 'url'>, width?: number): string {
  const copy = width && RESIZABLE.test(url) ? `?w=${Math.ceil(width)}&format=webp` : ''
  return belowSite(UPLOADS + encodePath(url)) + copy
}

/** Whether the URL is on another site. The admin's policy lets it load nothing from there. */
export function isOutside(url: string): boolean {
  if (!/^([a-z][a-z\d+.-]*:|\/\/)/i.test(url.trim())) return false
  const own = [location.origin, PLACE.siteOrigin]
  return !URL.canParse(url, location.href) || !own.includes(new URL(url, location.href).origin)
}

/** The `url` of the file that a written address names, read as the site reads it. */
export function libraryUrlOf(written: string): string {
  const path = written
    .trim()
    .replace(/^(https?:)?\/\/[^/]*/i, '')
    .replace(/(\.\w+)[?#].*/s, '$1')
  const address = `/${decodeLeniently(path).split('/').filter(Boolean).join('/')}`
  const start = address.indexOf(`${UPLOADS}/`)
  const url = start < 0 ? address : address.slice(start + UPLOADS.length)
  return url.replace(/^\/resized\/\d+(\/.+)\.[a-z]+$/s, '$1').normalize('NFC')
}

function decodeLeniently(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

/**
 * As `fileUrl`, for whatever a field or a body holds. It is "" for a URL that `isOutside`, which
 * cannot be shown.
 */
export function mediaUrl(url: string, width?: number): string {
  return isOutside(url) ? '' : fileUrl({ url: libraryUrlOf(url) }, width)
}

/** An image, or a link to a document. It has no host and no sub-path, so the site can move. */
export function markdownFor(file: MediaFile): string {
  const isImage = file.type === 'image'
  const text = isImage ? (file.alt ?? '') : nameOf(file)
  const label = text.replace(/\s+/g, ' ').replace(/[\\[\]<>*_`&~]/g, '\\$&')
  return `${isImage ? '!' : ''}[${label}](${UPLOADS}${encodePath(file.url)})`
}
