import type { FastifyReply, FastifyRequest } from 'fastify'
import fp from 'fastify-plugin'
import { LRUCache } from 'lru-cache'
import { digestOf } from '../lib/digest.js'
import type { Answer } from '../lib/http/answer.js'
import { chooseEncoding, compress, type Encoding } from '../lib/http/compression.js'
import { tagsIn } from '../lib/http/entity-tags.js'
import { mebibytes } from '../lib/sizes.js'

export interface ResponseCache {
  /**
   * Sends the answer for the request's URL, from `produce` unless it is cached. The answer must be
   * the same for everyone who may ask. It gets an ETag, and is compressed on request.
   */
  serve(reply: FastifyReply, produce: () => Answer | Promise<Answer>): Promise<void>
  /** Call this in the same tick in which anything that an answer may show changes. */
  clear(): void
  readonly bytes: number
}

declare module 'fastify' {
  interface FastifyInstance {
    responseCache: ResponseCache
  }
}

interface Cached extends Omit<Answer, 'body'> {
  tag: string
  bodies: { identity: Buffer } & Partial<Record<Encoding, Buffer>>
}

/** What an entry costs besides its bytes, so that tiny answers cannot pile up without bound. */
const ENTRY_OVERHEAD = 1024

function sizeOf({ bodies }: Cached, key: string): number {
  return Object.values(bodies).reduce((sum, body) => sum + body.length, ENTRY_OVERHEAD + key.length)
}

/** A copy with memory of its own: a slice of a shared pool would keep the whole pool alive. */
function ownBytes(content: string | Buffer): Buffer {
  const bytes = Buffer.allocUnsafeSlow(Buffer.byteLength(content))
  if (typeof content === 'string') bytes.write(content)
  else content.copy(bytes)
  return bytes
}

function toCached({ headers, body, ...answer }: Answer): Cached {
  const identity = ownBytes(body)
  const tag = digestOf(identity)
  // Weak, because one tag stands for every encoding.
  return { ...answer, tag, bodies: { identity }, headers: { ...headers, etag: `W/"${tag}"` } }
}

const isFresh = ({ expiresAt = Infinity }: Cached) => Date.now() < expiresAt

function isKnownTo({ headers }: FastifyRequest, { status, tag }: Cached): boolean {
  const known = headers['if-none-match']
  return status === 200 && known !== undefined && (tagsIn(known)?.includes(tag) ?? true)
}

export default fp(
  async (app) => {
    const { cache: sizes, publicUrl } = app.config
    const cache = new LRUCache<string, Cached>({
      maxSize: mebibytes(sizes.responsesMb),
      sizeCalculation: sizeOf,
    })
    let era = 0

    function clear(): void {
      era++
      cache.clear()
    }
    for (const part of [app.documents, app.settings, app.menu, app.themes, app.mediaStore])
      part.onChange(clear)

    /** Sets the status and the headers, and returns the body. */
    async function prepare(reply: FastifyReply, produce: () => Answer | Promise<Answer>) {
      const { request } = reply
      // Without a public URL, links are built from the request's own origin.
      const key = publicUrl ? request.url : `${request.protocol} ${request.host} ${request.url}`
      const startedIn = era
      // An answer that was begun before a change may go to its own caller, but to nobody later.
      function keep(cached: Cached): Cached {
        if (startedIn === era && cached.status < 400 && isFresh(cached)) cache.set(key, cached)
        return cached
      }

      const kept = cache.get(key)
      const cached = kept && isFresh(kept) ? kept : keep(toCached(await produce()))
      const vary = reply.getHeader('vary')
      reply.headers(cached.headers)
      reply.header('vary', vary ? `${String(vary)}, Accept-Encoding` : 'Accept-Encoding')
      if (!reply.hasHeader('cache-control')) reply.header('cache-control', 'no-cache')
      reply.code(isKnownTo(request, cached) ? 304 : cached.status)
      if (reply.statusCode === 304) return undefined

      const encoding = chooseEncoding(request.headers['accept-encoding'])
      if (!encoding) return cached.bodies.identity
      let body = cached.bodies[encoding]
      if (!body) {
        body = ownBytes(await compress(cached.bodies.identity, encoding))
        keep({ ...cached, bodies: { ...cached.bodies, [encoding]: body } })
      }
      reply.header('content-encoding', encoding)
      return body
    }

    app.decorate('responseCache', {
      async serve(reply, produce) {
        await reply.send(await prepare(reply, produce))
      },
      clear,
      get bytes() {
        return cache.calculatedSize
      },
    } satisfies ResponseCache)
  },
  {
    name: 'response-cache',
    dependencies: ['documents', 'settings', 'menu', 'themes', 'media-store'],
    fastify: '5.x',
  },
)
