import type { OutgoingHttpHeaders } from 'node:http'
import type { FastifyReply, FastifyRequest } from 'fastify'
import fp from 'fastify-plugin'
import { credentialIn } from '../lib/accounts/credentials.js'
import type { Answer } from '../lib/http/answer.js'
import {
  AnswerCache,
  type CachedAnswer,
  type Coding,
  ownBytes,
  toCached,
} from '../lib/http/answer-cache.js'
import { chooseEncoding, compress } from '../lib/http/compression.js'
import { tagsIn } from '../lib/http/entity-tags.js'
import { mebibytes } from '../lib/sizes.js'
import type { PublicContent } from '../lib/website/public-content.js'
import { Reads } from '../lib/website/reads.js'

/** Return it from the handler. There is no promise if the answer has already gone. */
export type Sending = Promise<void> | undefined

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
  return status === 200 && known !== undefined && (tagsIn(known)?.includes(tag) ?? true)
}

/** Waiting for a reply costs a tenth of a cached answer, and only an asynchronous hook calls for it. */
function finish(reply: FastifyReply, body?: Buffer | string): Sending {
  return reply.send(body).sent ? undefined : Promise.resolve<unknown>(reply).then(() => undefined)
}

export interface ResponseCacheOptions {
  /** No hook but our own can see a request: there is no host application, and no site plugin. */
  hasOnlyOwnHooks: boolean
}

export default fp<ResponseCacheOptions>(
  async (app, { hasOnlyOwnHooks }) => {
    const { cache: sizes, publicUrl, corsOrigins } = app.config
    const reads = new Reads(app.website.contentFor(), false)
    const cache = new AnswerCache(mebibytes(sizes.responsesMb), reads)

    const clear = () => cache.noteChange('everything')
    for (const part of [app.settings, app.menu, app.themes, app.mediaStore]) part.onChange(clear)
    app.documents.onChange((touched) => cache.noteChange(touched))

    // Without a public URL, links are built from the request's own origin.
    const keyOf = ({ url, protocol, host }: FastifyRequest) =>
      publicUrl ? url : `${protocol} ${host} ${url}`

    const isOpenToAll = corsOrigins.includes('*')
    /** Whether nothing but its key and its encodings can bear on what a request gets. */
    const isRepeatable = (request: FastifyRequest) =>
      hasOnlyOwnHooks &&
      request.method === 'GET' &&
      (isOpenToAll || request.headers.origin === undefined) &&
      request.headers['if-none-match'] === undefined &&
      !credentialIn(request, app.config)

    // Such a request gets the very bytes that its like got before, without the route's hooks and
    // checks. Our earlier hooks have run, so the index and the theme are up to date.
    app.addHook('onRequest', (request, reply, done) => {
      const answer = isRepeatable(request) ? cache.get(keyOf(request)) : undefined
      const coding = chooseEncoding(request.headers['accept-encoding']) ?? 'identity'
      const [headers, body] = [answer?.sentHeaders[coding], answer?.bodies[coding]]
      if (!answer || !headers || body === undefined) done()
      else reply.hijack().raw.writeHead(answer.status, headers).end(body)
    })

    function send(reply: FastifyReply, key: string, answer: CachedAnswer): Sending {
      const { request } = reply
      const vary = reply.getHeader('vary')
      reply.headers(answer.headers)
      // Weak, because one tag stands for every encoding.
      reply.header('etag', `W/"${answer.tag}"`)
      reply.header('vary', vary ? `${String(vary)}, Accept-Encoding` : 'Accept-Encoding')
      if (!reply.hasHeader('cache-control')) reply.header('cache-control', 'no-cache')
      if (isKnownTo(request, answer)) return finish(reply.code(304))

      function sendAs(coding: Coding, body: Buffer | string): Sending {
        if (coding !== 'identity') reply.header('content-encoding', coding)
        const sending = finish(reply.code(answer.status), body)
        const isKept = typeof body !== 'string'
        if (isKept && isRepeatable(request))
          answer.sentHeaders[coding] ??= { ...reply.getHeaders() } as OutgoingHttpHeaders
        return sending
      }
      const encoding = chooseEncoding(request.headers['accept-encoding'])
      if (!encoding) return sendAs('identity', answer.bodies.identity)
      const encoded = answer.bodies[encoding]
      if (encoded) return sendAs(encoding, encoded)
      return compress(answer.bodies.identity, encoding).then((compressed) => {
        const body = ownBytes(compressed)
        const isKept = typeof answer.bodies.identity !== 'string'
        if (isKept) cache.keep(key, { ...answer, bodies: { ...answer.bodies, [encoding]: body } })
        return sendAs(encoding, body)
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
