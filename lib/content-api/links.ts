import type { Json } from '../../schemas/json.js'
import { toAddress, toMediaUrl, withoutUploads } from '../addresses.js'
import type { Term } from '../content-index/terms.js'
import { shownPathOf } from '../custom-pages/templates.js'
import { rebaseHtml } from '../html-urls.js'
import { isJsonObject } from '../json.js'
import type { AnyText } from '../long-text.js'
import {
  type DescribeImage,
  srcsetOf,
  withResponsiveImages,
} from '../references/responsive-images.js'
import { termAddress } from '../terms.js'

export interface MediaLookup {
  urlOfId: (id: string) => string | undefined
  describeImage: DescribeImage
}

/** Builds the URLs of an answer. */
export class Links {
  constructor(
    private readonly origin: string,
    readonly basePath: string,
    private readonly media: MediaLookup,
  ) {}

  /** A path, since a frontend serves the same pages from its own origin. */
  to(address: string): string {
    return this.basePath + shownPathOf(address)
  }

  /** Null if its collection has no pages. */
  toDocument({ address }: { address: string | null }): string | null {
    return address === null ? null : this.to(address)
  }

  toTerm({ kind, name, slug, count }: Term) {
    return { name, slug, url: this.to(termAddress(kind, slug)), count }
  }

  /**
   * A media field with `src` and `srcset`: whole URLs, since the file is on
   * this server wherever the frontend is. A bare URL or id becomes an object.
   */
  withSource(value: Json): Json {
    const isBare = typeof value === 'string' && value !== ''
    const object = isBare ? { url: this.media.urlOfId(value) ?? value } : this.#withUrl(value)
    if (!isJsonObject(object) || typeof object.url !== 'string') return value
    const baseUrl = this.origin + this.basePath
    const image = this.media.describeImage(withoutUploads(toAddress(object.url)))
    const { width, height } = image ?? {}
    const srcset = srcsetOf(image, baseUrl)
    return {
      ...(width && height && { width, height }),
      ...object,
      src: toMediaUrl(baseUrl, object.url),
      ...(srcset && { srcset }),
    }
  }

  #withUrl(file: Json): Json {
    if (!isJsonObject(file) || typeof file.id !== 'string' || 'url' in file) return file
    const url = this.media.urlOfId(file.id)
    return url === undefined ? file : { ...file, url }
  }

  /** A rendered body as the site itself would show it. */
  async withImages(html: AnyText): Promise<AnyText> {
    const responsive = await withResponsiveImages(html, this.media.describeImage)
    return rebaseHtml(responsive, this.basePath)
  }
}
