import type { FastifyReply, FastifyRequest } from 'fastify'
import type { ItemSources } from '../../lib/content-api/item.js'
import { Links } from '../../lib/content-api/links.js'
import { type Answer, jsonTextAnswer } from '../../lib/http/answer.js'
import { serializeGently } from '../../lib/http/long-texts.js'
import { timeSlices } from '../../lib/time-slices.js'
import type { Preview } from '../../lib/website/preview-content.js'
import type { PublicContent } from '../../lib/website/public-content.js'
import type { Sending } from '../../plugins/response-cache.js'

// What every route of the content API shares.

export const config = { permission: 'content:public' } as const

export async function answerWith(data: object): Promise<Answer> {
  return jsonTextAnswer(await serializeGently({ success: true, data }))
}

type Produce = (content: PublicContent, preview?: Preview) => Answer | Promise<Answer>

/** From the cache, unless the request is for a preview. */
export function serve(reply: FastifyReply, produce: Produce): Sending {
  const { responseCache, website } = reply.server
  return (
    servePreview(reply, produce) ?? responseCache.serve(reply, () => produce(website.contentFor()))
  )
}

/** As `serve`, for an answer that sees documents only through `content`. */
export function serveContent(reply: FastifyReply, produce: Produce): Sending {
  return servePreview(reply, produce) ?? reply.server.responseCache.serveContent(reply, produce)
}

function servePreview(reply: FastifyReply, produce: Produce): Promise<void> | undefined {
  const { preview: token } = reply.request.query as { preview?: string }
  if (!token) return undefined
  const { previews, website } = reply.server
  return previews.serve(reply, token, (preview) => produce(website.contentFor(preview), preview))
}

export function sourcesFor(request: FastifyRequest, content: PublicContent): ItemSources {
  const { config, website, markdown, documents } = request.server
  const { publicUrl, basePath } = config
  const origin = publicUrl ? new URL(publicUrl).origin : `${request.protocol}://${request.host}`
  const links = new Links(origin, basePath, website.media)
  return { content, markdown, links, timezone: documents.timezone, pause: timeSlices() }
}
