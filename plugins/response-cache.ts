import type { FastifyReply, FastifyRequest } from 'fastify'
import fp from 'fastify-plugin'
import type { Answer } from '../lib/http/answer.js'
import { AnswerCache, type CachedAnswer, ownBytes, toCached } from '../lib/http/answer-cache.js'
import { chooseEncoding, compress } from '../lib/http/compression.js'
import { entityTagsIn } from '../lib/http/entity-tags.js'
import { mebibytes } from '../lib/sizes.js'
import type { PublicContent } from '../lib/website/public-content.js'
import { Reads } from '../lib/website/reads.js'

/** Return it from the handler. There is no promise if the answer has already gone. */
export type Sending = Promise<void> | undefined

type Asked = Pick<FastifyRequest, 'protocol' | 'host' | 'url'>
type SendListener = (reply: FastifyReply, body: Buffer) => void

export interface ResponseCache {
  /**
   * Sends the answer for the request's URL, from `produce` unless it is cached. The answer must be
   * the same for everyone who may ask. It gets an ETag, and is compressed on request.
   */
  serve(reply: FastifyReply, produce: () => Answer | Promise<Answer>): Sending
  /**
   * As `serve`, for an answer that sees documents only through `content`. It stays cached through
   * changes to documents for as long as all that it read there stays the same.
   */
  serveContent(
    reply: FastifyReply,
    produce: (content: PublicContent) => Answer | Promise<Answer>,
  ): Sending
  /** The answer that `serve` would take from the cache. */
  find(request: Asked): CachedAnswer | undefined
  /** Hears of each body that has gone out from the cache, with its reply. */
  onSend(listener: SendListener): void
  /** Call this in the same tick in which anything that an answer may show changes. */
  clear(): void
  readonly bytes: number
}

declare module 'fastify' {
  interface FastifyInstance {
    responseCache: ResponseCache
  }
}

function isKnownTo({ headers }: FastifyRequest, { status, tag }: CachedAnswer): boolean {
  const known = headers['if-none-match']
  return status === 200 && known !== undefined && (entityTagsIn(known)?.includes(tag) ?? true)
}

/** Waiting for a reply is dear beside a cached answer, and only an asynchronous hook calls for it. */
function finish(reply: FastifyReply, body?: Buffer | string): Sending {
  return reply.send(body).sent ? undefined : Promise.resolve<unknown>(reply).then(() => undefined)
}

export default fp(
  async (app) => {
    const { cache: sizes, publicUrl } = app.config
    const reads = new Reads(app.website.contentFor(), false)
    const cache = new AnswerCache(mebibytes(sizes.responsesMb), reads)

    const clear = () => cache.noteChange('everything')
    for (const part of [app.settings, app.menu, app.themes, app.mediaStore]) part.onChange(clear)
    app.documents.onChange((touched) => cache.noteChange(touched))

    // Without a public URL, links are built from the request's own origin.
    const keyOf = ({ url, protocol, host }: Asked) =>
      publicUrl ? url : `${protocol} ${host} ${url}`

    const listeners: SendListener[] = []
    function sendWhole(reply: FastifyReply, body: Buffer | string): Sending {
      const sending = finish(reply, body)
      if (typeof body !== 'string') for (const listener of listeners) listener(reply, body)
      return sending
    }

    function send(reply: FastifyReply, key: string, answer: CachedAnswer): Sending {
      const { request } = reply
      const vary = reply.getHeader('vary')
      reply.headers(answer.headers)
      // Weak, because one tag stands for every encoding.
      reply.header('etag', `W/"${answer.tag}"`)
      reply.header('vary', vary ? `${String(vary)}, Accept-Encoding` : 'Accept-Encoding')
      if (!reply.hasHeader('cache-control')) reply.header('cache-control', 'no-cache')
      if (isKnownTo(request, answer)) return finish(reply.code(304))

      reply.code(answer.status)
      const { identity } = answer.bodies
      const encoding = chooseEncoding(request.headers['accept-encoding'])
      if (!encoding) return sendWhole(reply, identity)
      const sendEncoded = (body: Buffer) =>
        sendWhole(reply.header('content-encoding', encoding), body)
      const encoded = answer.bodies[encoding]
      if (encoded) return sendEncoded(encoded)
      return compress(identity, encoding).then((compressed) => {
        if (typeof identity === 'string')
          return finish(reply.header('content-encoding', encoding), compressed)
        const body = ownBytes(compressed)
        cache.keep(key, { ...answer, bodies: { ...answer.bodies, [encoding]: body } })
        return sendEncoded(body)
      })
    }

    function serve(reply: FastifyReply, make: (era: number) => Promise<CachedAnswer>): Sending {
      const key = keyOf(reply.request)
      const kept = cache.get(key)
      if (kept) return send(reply, key, kept)
      return make(cache.era).then((answer) => {
        cache.keep(key, answer)
        return send(reply, key, answer)
      })
    }

    app.decorate('responseCache', {
      serve: (reply, produce) => serve(reply, async (era) => toCached(await produce(), era)),
      serveContent: (reply, produce) =>
        serve(reply, async (era) => {
          const noted = new Map<string, string>()
          const answer = await produce(reads.noting(noted))
          return toCached(answer, era, [...noted])
        }),
      find: (request) => cache.get(keyOf(request)),
      onSend: (listener) => void listeners.push(listener),
      clear,
      get bytes() {
        return cache.bytes
      },
    } satisfies ResponseCache)
  },
  {
    name: 'response-cache',
    dependencies: ['documents', 'settings', 'menu', 'themes', 'media-store', 'website'],
    fastify: '5.x',
  },
)
