import { once } from 'node:events'
import { stat } from 'node:fs/promises'
import { Readable } from 'node:stream'
import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import type { FastifyReply } from 'fastify'
import { Type } from 'typebox'
import { UPLOADS } from '../../lib/addresses.js'
import type { ByteRange } from '../../lib/blobs/blobs.js'
import { unlessMissing } from '../../lib/disk/missing.js'
import { answerForFile } from '../../lib/http/file-answer.js'
import { type Content, contentOfFile } from '../../lib/media/content.js'
import { parseCopyAddress, parseCopyQuery, type Wish } from '../../lib/media/copies/addresses.js'
import { contentHeadersFor } from '../../lib/media/file-types.js'
import { CopyQuery } from '../../schemas/media.js'

/** An upload's name holds a random id, so other bytes come under another address. */
const IMMUTABLE = 'public, max-age=31536000, immutable'

// Plain JSON Schema, because TypeBox reads the keys of its own objects as patterns.
const RestOfPath = Type.Unsafe<{ '*': string }>({
  type: 'object',
  properties: { '*': { type: 'string' } },
})

interface Served {
  /** Its extension gives the media type. */
  path: string
  modifiedAt: Date
  content: Content
}

/** Waits for the first bytes, so that a failure to read is never sent with a year's caching. */
async function open(content: Content, range: ByteRange): Promise<Readable> {
  const stream = Readable.from(content.stream(range), { objectMode: false })
  await once(stream, 'readable')
  return stream
}

async function send(reply: FastifyReply, { path, modifiedAt, content }: Served): Promise<void> {
  const { method, headers: asked } = reply.request
  const { status, headers, range } = answerForFile({ path, modifiedAt, size: content.size }, asked)
  const body = range && method !== 'HEAD' ? await open(content, range) : undefined
  reply.code(status).headers(headers)
  if (status !== 416) reply.header('cache-control', IMMUTABLE)
  if (status < 300) reply.headers(contentHeadersFor(path))
  return reply.send(body)
}

export const uploadFileRoutes: FastifyPluginAsyncTypebox = async (app) => {
  const { originals } = app.mediaStore

  async function findCopy(url: string, wish: Wish): Promise<Served | undefined> {
    const path = await app.images.copyOf(url, wish)
    const stats = path === undefined ? undefined : await unlessMissing(stat(path))
    if (path === undefined || !stats) return undefined
    return { path, modifiedAt: stats.mtime, content: contentOfFile(path, stats.size) }
  }

  async function find(url: string, query: CopyQuery): Promise<Served | undefined> {
    const entry = await originals.current(url)
    if (!entry) {
      const named = parseCopyAddress(UPLOADS + url)
      return named && findCopy(named.url, named.wish)
    }
    // What has no copies, such as a drawing, is sent as it is: a frontend need not tell them apart.
    const wish = entry.image && parseCopyQuery(query)
    const copy = wish && (await findCopy(url, wish))
    return copy ?? { ...entry, content: await originals.served(entry) }
  }

  app.route({
    // Fastify's own HEAD route would read the whole file.
    method: ['HEAD', 'GET'],
    url: `${UPLOADS}/*`,
    config: { permission: 'public' },
    schema: {
      summary: 'An uploaded file, or a resized copy of an image',
      params: RestOfPath,
      querystring: CopyQuery,
    },
    async handler({ params, query }, reply) {
      const served = await find(`/${params['*']}`, query)
      if (served) return send(reply, served)
      reply.callNotFound()
      // Or Fastify would take this handler for done, and send a second answer.
      await reply
    },
  })
}
