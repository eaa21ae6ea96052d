import { setMaxListeners } from 'node:events'
import { writeFile } from 'node:fs/promises'
import { buffer } from 'node:stream/consumers'
import type { Json, JsonObject } from '../../../schemas/json.js'
import type { Listing } from '../../../schemas/theme.js'
import { isJsonObject } from '../../json.js'
import { mebibytes } from '../../sizes.js'
import { decodeText } from '../../text/decode.js'
import { ExplainedError } from '../errors.js'
import { textIn } from '../theme.js'
import type { ZipSource } from '../zip-package.js'
import { download } from './download.js'
import { tagsOf } from './listings.js'

const FRESH_MS = 5 * 60_000
/** A stale index is used for this long after a failure, so that not every request waits for one. */
const RETRY_MS = 30_000
const MAX_INDEX_BYTES = mebibytes(10)
const MAX_SCREENSHOT_BYTES = mebibytes(5)

export interface RegistryOptions {
  /** The base URL of the three index files. Without one, nothing is ever fetched. */
  url: string | undefined
  maxPackageBytes: number
  githubUrl?: string
  indexTimeoutMs?: number
  packageTimeoutMs?: number
}

/** The marketplace that the operator named. What it sends is checked like any other input. */
export class Registry {
  readonly #closing = new AbortController()
  #index: { listings: Listing[]; goodUntil: number } | undefined
  #fetching: Promise<Listing[]> | undefined

  constructor(private readonly options: RegistryOptions) {
    setMaxListeners(0, this.#closing.signal)
  }

  async listings(): Promise<Listing[]> {
    if (this.#index && Date.now() < this.#index.goodUntil) return this.#index.listings
    return (this.#fetching ??= this.#fetchListings().finally(() => (this.#fetching = undefined)))
  }

  async categories(): Promise<string[]> {
    const stated = await this.#fetchJson('categories.json').catch(() => undefined)
    if (Array.isArray(stated)) return stated.filter((name) => typeof name === 'string')
    const listings = await this.listings().catch(() => [])
    return [...new Set(listings.flatMap(tagsOf))].sort()
  }

  async metadata(): Promise<JsonObject> {
    const stated = await this.#fetchJson('metadata.json').catch(() => undefined)
    if (isJsonObject(stated)) return stated
    const generatedAt = new Date().toISOString()
    return { generatedAt, totalThemes: 0, categories: 0, error: 'Failed to load metadata' }
  }

  /** Downloads a listing's package to `file`. */
  async fetchPackage(listing: Listing, file: string): Promise<ZipSource> {
    const { maxPackageBytes: bytes, packageTimeoutMs: milliseconds = 120_000 } = this.options
    const { url, folder } = this.#locatePackage(listing)
    await writeFile(file, download(url, { bytes, milliseconds, signal: this.#closing.signal }))
    return { file, folder }
  }

  /** Undefined if the listing names none on the marketplace's own origin. No other is asked. */
  async screenshot(listing: Listing): Promise<Buffer | undefined> {
    const [stated, index] = [textIn(listing, 'screenshotUrl'), this.#urlOf('themes.json')]
    const url = stated === undefined ? null : URL.parse(stated, index.href)
    if (url?.origin !== index.origin) return undefined
    const { indexTimeoutMs: milliseconds = 10_000 } = this.options
    const limits = { bytes: MAX_SCREENSHOT_BYTES, milliseconds, signal: this.#closing.signal }
    return buffer(download(url, { ...limits, staysOnOrigin: true }))
  }

  close(): void {
    this.#closing.abort()
  }

  #locatePackage(listing: Listing): { url: URL; folder?: string } {
    const stated = textIn(listing, 'downloadUrl')
    if (stated !== undefined) {
      const url = URL.parse(stated, this.#urlOf('themes.json').href)
      if (url && /^https?:$/.test(url.protocol)) return { url }
      throw new ExplainedError("The listing's downloadUrl is not an HTTP or HTTPS URL.")
    }
    const repository = textIn(listing, 'sourceRepo') ?? ''
    if (!/^\w[\w-]*\/(?!\.+$)[\w.-]+$/.test(repository)) {
      throw new ExplainedError('The listing has no downloadUrl, and no sourceRepo like owner/repo.')
    }
    const { githubUrl = 'https://github.com' } = this.options
    const url = new URL(`/${repository}/archive/refs/heads/main.zip`, githubUrl)
    return { url, folder: listing.marketplaceName }
  }

  async #fetchListings(): Promise<Listing[]> {
    try {
      const stated = await this.#fetchJson('themes.json')
      if (!Array.isArray(stated)) throw new ExplainedError('themes.json does not hold a list.')
      this.#index = { listings: stated.filter(isListing), goodUntil: Date.now() + FRESH_MS }
    } catch (error) {
      if (!this.#index) throw error
      this.#index.goodUntil = Date.now() + RETRY_MS
    }
    return this.#index.listings
  }

  async #fetchJson(name: string): Promise<Json> {
    const { indexTimeoutMs: milliseconds = 10_000 } = this.options
    const limits = { bytes: MAX_INDEX_BYTES, milliseconds, signal: this.#closing.signal }
    const text = decodeText(await buffer(download(this.#urlOf(name), limits)))
    try {
      return JSON.parse(text) as Json
    } catch {
      throw new ExplainedError(`${name} is not valid JSON.`)
    }
  }

  #urlOf(name: string): URL {
    const url = URL.parse(this.options.url ?? '')
    if (!url)
      throw new ExplainedError('No marketplace is named: set THEME_MARKETPLACE_CDN to a URL.')
    url.pathname = `${url.pathname.replace(/\/+$/, '')}/${name}`
    return url
  }
}

function isListing(value: Json): value is Listing {
  return isJsonObject(value) && textIn(value, 'marketplaceName') !== undefined
}
