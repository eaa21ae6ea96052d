import type { FastifyReply, FastifyRequest } from 'fastify'
import type { ItemSources } from '../../lib/content-api/item.js'
import { Links } from '../../lib/content-api/links.js'
import { type Answer, jsonAnswer } from '../../lib/http/answer.js'
import type { Preview } from '../../lib/website/preview-content.js'

// What every route of the content API shares.

export const config = { permission: 'content:public' } as const

export const answerWith = (data: object): Answer => jsonAnswer({ success: true, data })

/** From the cache, unless the request is for a preview. */
export function serve(
  reply: FastifyReply,
  produce: (preview?: Preview) => Answer | Promise<Answer>,
): Promise<void> {
  const { previews, responseCache } = reply.server
  const { preview: token } = reply.request.query as { preview?: string }
  return token ? previews.serve(reply, token, produce) : responseCache.serve(reply, produce)
}

export function sourcesFor(request: FastifyRequest, preview?: Preview): ItemSources {
  const { config, website, markdown, documents } = request.server
  const { publicUrl, basePath } = config
  const origin = publicUrl ? new URL(publicUrl).origin : `${request.protocol}://${request.host}`
  const links = new Links(origin, basePath, website.media)
  return { content: website.contentFor(preview), markdown, links, timezone: documents.timezone }
}
