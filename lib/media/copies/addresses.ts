import type { CopyQuery } from '../../../schemas/media.js'
import { UPLOADS } from '../../addresses.js'
import { invalidQuery } from '../../query/parameters.js'

const COPY_FORMATS = ['webp', 'avif', 'jpeg', 'png'] as const
export type CopyFormat = (typeof COPY_FORMATS)[number]

/** What a caller asks for. With no width it is the widest, and with no format the original's. */
export interface Wish {
  width?: number
  format?: CopyFormat
}

const PATH_FORM = new RegExp(String.raw`^${UPLOADS}/resized/([1-9]\d{0,4})(/.+)\.([a-z]+)$`, 's')

const formatNamed = (name: string) =>
  COPY_FORMATS.find((format) => format === (name === 'jpg' ? 'jpeg' : name))

/** The path form, which a static host can serve as a file. Exported sites link to it for good. */
export function copyAddress(url: string, width: number, format: CopyFormat): string {
  return `${UPLOADS}/resized/${width}${url}.${format}`
}

export function parseCopyAddress(address: string): { url: string; wish: Wish } | undefined {
  const [, width, url, extension = ''] = PATH_FORM.exec(address) ?? []
  const format = formatNamed(extension)
  return url && format ? { url, wish: { width: Number(width), format } } : undefined
}

/** Undefined if the query asks for no copy. */
export function parseCopyQuery({ w, format: name }: CopyQuery): Wish | undefined {
  if (w === undefined && name === undefined) return undefined
  if (w !== undefined && !(/^\d+$/.test(w) && Number(w) > 0)) {
    throw invalidQuery('w', 'must be a whole number of pixels, 1 or more')
  }
  const format = formatNamed(name?.toLowerCase() ?? '')
  if (name !== undefined && !format) {
    throw invalidQuery('format', `must be one of ${COPY_FORMATS.join(', ')}`)
  }
  return { width: w === undefined ? undefined : Number(w), format }
}
