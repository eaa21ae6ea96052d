import { hash } from 'node:crypto'
import { LRUCache } from 'lru-cache'
import { pauseIfLarge } from '../large-texts.js'
import { renderAsText } from './escaped-text.js'
import { createScheduler } from './scheduler.js'
import type { MarkdownOptions, MarkdownRenderer, RenderedMarkdown } from './types.js'

export { portablePluginsOf } from './site-plugins.js'
export type {
  Heading,
  Inspection,
  MarkdownOptions,
  MarkdownPlugin,
  MarkdownRemark,
  MarkdownRenderer,
  RenderedMarkdown,
} from './types.js'

/** Cached in place of a refused body's text, so that even one too large to cache is tried once. */
const REFUSED = 'refused'
type Cached = RenderedMarkdown | typeof REFUSED

/** A body may have run out of time only because the machine was busy. */
const RETRY_AFTER_MS = 10 * 60_000
const BYTES_PER_OBJECT = 160

/** Creating a renderer loads no parser and starts no worker: the first body that needs one does. */
export function createMarkdownRenderer(options: MarkdownOptions): MarkdownRenderer {
  const scheduler = createScheduler(options)
  const underway = new Map<string, Promise<RenderedMarkdown>>()
  const cache = new LRUCache<string, Cached>({
    maxSize: Math.max(1, options.cacheBytes),
    sizeCalculation: estimateBytes,
  })

  async function renderAndCache(markdown: string, key: string): Promise<RenderedMarkdown> {
    let result = cache.get(key)
    if (result === undefined) {
      result = (await scheduler.run({ markdown, inspect: false })).rendered ?? REFUSED
      cache.set(key, result, { ttl: result === REFUSED ? RETRY_AFTER_MS : 0 })
    }
    return result === REFUSED ? renderAsText(markdown) : result
  }

  return {
    async render(markdown) {
      await pauseIfLarge(markdown)
      const key = hash('sha256', markdown, 'base64')
      let result = underway.get(key)
      if (result === undefined) {
        result = renderAndCache(markdown, key).finally(() => underway.delete(key))
        underway.set(key, result)
      }
      return result
    },

    async inspect(markdown) {
      const { remarks, links = [] } = await scheduler.run({ markdown, inspect: true })
      return { remarks, links }
    },

    async outline(markdown) {
      return (await scheduler.run({ markdown, inspect: true, outline: true })).outline
    },

    async close() {
      cache.clear()
      await scheduler.close()
    },
  }
}

/** Errs upward: V8 stores a character in one byte or two. */
function estimateBytes(cached: Cached): number {
  if (cached === REFUSED) return BYTES_PER_OBJECT
  return cached.headings.reduce(
    (bytes, { id, text }) => bytes + BYTES_PER_OBJECT + 2 * (id.length + text.length),
    BYTES_PER_OBJECT + 2 * cached.html.length,
  )
}
