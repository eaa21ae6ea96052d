import type { Json } from '../../schemas/json.js'
import { toAddress, toUrlPath } from '../addresses.js'
import { isJsonObject } from '../json.js'
import { HOMEPAGE } from '../site/locate.js'

const UPLOADS = '/content/uploads'

/** Builds the URLs of an answer. */
export class Links {
  constructor(
    private readonly origin: string,
    readonly basePath: string,
  ) {}

  /** A path, since a frontend serves the same pages from its own origin. */
  to(address: string | null): string {
    return this.basePath + toUrlPath(address === null || address === HOMEPAGE ? '/' : address)
  }

  /** A whole URL, since the file is on this server wherever the frontend is. */
  toMedia(url: string): string {
    if (/^(https?:)?\/\//i.test(url)) return url
    const address = toAddress(url)
    return this.origin + this.to(address.startsWith(`${UPLOADS}/`) ? address : UPLOADS + address)
  }

  /** A media field, or a list of them, with `src`. A bare URL becomes an object. */
  withSource(media: Json): Json {
    if (Array.isArray(media)) return media.map((item) => this.withSource(item))
    const object = typeof media === 'string' && media !== '' ? { url: media } : media
    if (!isJsonObject(object) || typeof object.url !== 'string') return media
    return { ...object, src: this.toMedia(object.url) }
  }
}
