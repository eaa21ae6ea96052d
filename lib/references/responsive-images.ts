import { decodeHTMLAttribute } from 'entities/decode'
import { toAddress, toUrlPath, UPLOADS } from '../addresses.js'
import { attributesOf, type Tag, tagsIn } from '../html-tags.js'
import { type AnyText, mapPieces } from '../long-text.js'
import { replaceAt, type Replacement } from '../replacements.js'

export interface ImageSizes {
  width?: number
  height?: number
  copies: { address: string; width: number }[]
}

/** Gives the sizes of the stored image with a URL like `/images/a.png`. */
export type DescribeImage = (url: string) => ImageSizes | undefined

/** `baseUrl` goes in front of each address. Undefined for an image that has no copies. */
export function srcsetOf(image: ImageSizes | undefined, baseUrl = ''): string | undefined {
  const candidates = image?.copies.map(
    ({ address, width }) => `${baseUrl}${toUrlPath(address)} ${width}w`,
  )
  return candidates?.join(', ') || undefined
}

/** Gives each uploaded image what spares a browser a jump and a large download. An author's own attributes stay. */
export function withResponsiveImages(html: AnyText, describe: DescribeImage): Promise<AnyText> {
  const additionsAt = (tag: Tag) => (tag.name === 'img' ? additionsTo(tag, describe) : [])
  return mapPieces(html, (piece) =>
    piece.includes(UPLOADS) ? replaceAt(piece, tagsIn(piece), additionsAt) : piece,
  )
}

function additionsTo({ text, start }: Tag, describe: DescribeImage): Replacement[] {
  const attributes = attributesOf(text, start)
  const stated = new Map(attributes.map((attribute) => [attribute.name, attribute.value]))
  const src = decodeHTMLAttribute(stated.get('src') ?? '')
  // A query already asks for one particular copy.
  if (!src.startsWith(`${UPLOADS}/`) || src.includes('?')) return []
  const image = describe(toAddress(src).slice(UPLOADS.length))
  if (!image) return []

  const { width, height } = image
  const srcset = stated.has('srcset') ? undefined : srcsetOf(image)
  const shownWidth = Number(stated.get('width')) || width
  const wanted = {
    ...(!stated.has('width') && !stated.has('height') && { width, height }),
    loading: 'lazy',
    srcset,
    sizes: srcset && shownWidth && `(max-width: ${shownWidth}px) 100vw, ${shownWidth}px`,
  }
  const missing = Object.entries(wanted).filter(([key, value]) => value && !stated.has(key))
  const end = attributes.at(-1)?.end ?? start
  const added = missing.map(([key, value]) => ` ${key}="${String(value)}"`)
  return [{ start: end, end, text: added.join('') }]
}
