import type { Json } from '../../schemas/json.js'
import { toMediaUrl, toUrlPath } from '../addresses.js'
import type { Term } from '../content-index/terms.js'
import { HOMEPAGE } from '../custom-pages/templates.js'
import { isJsonObject } from '../json.js'
import { termAddress } from '../terms.js'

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

  toTerm({ kind, name, slug, count }: Term) {
    return { name, slug, url: this.to(termAddress(kind, slug)), count }
  }

  /**
   * A media field, or a list of them, with `src`: a whole URL, since the file is on this server
   * wherever the frontend is. A bare URL becomes an object.
   */
  withSource(media: Json): Json {
    if (Array.isArray(media)) return media.map((item) => this.withSource(item))
    const object = typeof media === 'string' && media !== '' ? { url: media } : media
    if (!isJsonObject(object) || typeof object.url !== 'string') return media
    return { ...object, src: toMediaUrl(this.origin + this.basePath, object.url) }
  }
}
