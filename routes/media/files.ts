import { stat } from 'node:fs/promises'
import { basename, dirname } from 'node:path'
import { Readable } from 'node:stream'
import fastifyStatic from '@fastify/static'
import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import type { FastifyReply } from 'fastify'
import { Type } from 'typebox'
import { UPLOADS } from '../../lib/addresses.js'
import { diskFaultOf } from '../../lib/disk/faults.js'
import { unlessMissing } from '../../lib/disk/missing.js'
import { answerForFile } from '../../lib/http/file-answer.js'
import { type Content, contentOfFile } from '../../lib/media/content.js'
import { parseCopyAddress, parseCopyQuery, type Wish } from '../../lib/media/copies/addresses.js'
import type { MediaEntry } from '../../lib/media/entry.js'
import { contentHeadersFor } from '../../lib/media/file-types.js'
import { CopyQuery, SENDS_FILE } from '../../schemas/media.js'
import { sendPage } from '../send-page.js'

/** An upload's name holds a random id, so other bytes come under another address. */
const IMMUTABLE = 'public, max-age=31536000, immutable'

interface Served {
  /** Its extension gives the media type. */
  path: string
  modifiedAt: Date
  content: Content
  /** An original in the place of a copy, which nobody should keep under that address. */
  isStandIn?: boolean
}

/** Bytes that are in no file, such as a photo less its position, are streamed with the same ranges. */
async function send(reply: FastifyReply, served: Served, canSendFile: boolean): Promise<void> {
  const { path, modifiedAt, content, isStandIn } = served
  const own = { ...contentHeadersFor(path), 'cache-control': isStandIn ? 'no-store' : IMMUTABLE }
  const { file, size } = content
  if (file !== undefined && canSendFile) {
    const options = { contentType: false, cacheControl: false }
    return reply.headers(own).sendFile(basename(file), dirname(file), options)
  }
  const { method, headers: asked } = reply.request
  const { status, headers, range } = answerForFile({ path, modifiedAt, size }, asked)
  const body =
    range && method !== 'HEAD'
      ? Readable.from(content.stream(range), { objectMode: false })
      : undefined
  return reply.code(status).headers(headers).headers(own).send(body)
}

export const uploadFileRoutes: FastifyPluginAsyncTypebox = async (app) => {
  const { originals } = app.mediaStore
  // A host application's own cannot be replaced, and its rules for paths and headers are not ours.
  const canSendFile = !app.hasReplyDecorator('sendFile')
  if (canSendFile) await app.register(fastifyStatic, { serve: false })
  app.addHook('onSend', async (_request, reply) => {
    if (reply.statusCode >= 400) reply.removeHeader('cache-control')
  })

  const asServed = async (entry: MediaEntry) => ({
    ...entry,
    content: await originals.served(entry),
  })

  async function findCopy(url: string, wish: Wish): Promise<Served | undefined> {
    try {
      const path = await app.images.copyOf(url, wish)
      const stats = path === undefined ? undefined : await unlessMissing(stat(path))
      if (path === undefined || !stats) return undefined
      return { path, modifiedAt: stats.mtime, content: contentOfFile(path, stats.size) }
    } catch (error) {
      if (diskFaultOf(error) === undefined) throw error
      // Pages name only copies, so they would have no images for as long as the disk is full.
      const entry = await originals.current(url)
      return entry && { ...(await asServed(entry)), isStandIn: true }
    }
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
    return copy ?? asServed(entry)
  }

  app.route({
    // Fastify's own HEAD route would read the whole file.
    method: ['HEAD', 'GET'],
    url: `${UPLOADS}/*`,
    config: { permission: 'public' },
    schema: {
      operationId: 'getUpload',
      summary: 'An uploaded file, or a resized copy of an image',
      params: Type.Object({
        '*': Type.String({ description: "A file's `url`, less its first slash: `images/NAME`" }),
      }),
      querystring: CopyQuery,
      openapi: SENDS_FILE,
      tags: ['media'],
    },
    async handler({ params, query }, reply) {
      const served = await find(`/${params['*']}`, query)
      return served ? send(reply, served, canSendFile) : sendPage(reply.request, reply)
    },
  })
}
