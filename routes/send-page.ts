import type { FastifyReply, FastifyRequest } from 'fastify'
import { credentialIn } from '../lib/accounts/credentials.js'
import { toAddress, toUrlPath } from '../lib/addresses.js'
import { isForCaller, sentenceFor, StoreAwayError } from '../lib/errors.js'
import { type Answer, htmlAnswer, redirectAnswer } from '../lib/http/answer.js'
import { toSendable } from '../lib/long-text.js'
import { TemplateError } from '../lib/template/index.js'
import { readPageQuery } from '../lib/website/pagination.js'
import type { PublicContent } from '../lib/website/public-content.js'
import { serverErrorView } from '../lib/website/views.js'
import type { Scene, Visit } from '../lib/website/visit.js'
import type { Sending } from '../plugins/response-cache.js'

const LAST_RESORT = `<!doctype html>
<html lang="en"><meta charset="utf-8"><title>500 - Server error</title>
<h1>Server error</h1><p>This page could not be shown.</p></html>
`

/** Visitors get the theme's error page, and the cause goes to the log alone. */
async function answerFailure(request: FastifyRequest, scene: Scene, err: unknown): Promise<Answer> {
  const { url, log, server } = request
  if (!(err instanceof TemplateError)) log.error({ err, url }, 'A page could not be shown')
  else log.error({ url, file: `${scene.theme.location}/${err.file}`, line: err.line }, err.reason)
  return server.renderer.render(scene, serverErrorView()).catch(() => htmlAnswer(LAST_RESORT, 500))
}

async function answerFor(
  request: FastifyRequest,
  who: Pick<Visit, 'user' | 'preview'>,
  content?: PublicContent,
): Promise<Answer> {
  const { server, url, protocol, host, queryParams } = request
  const { basePath } = server.config
  const [, path = '', query = ''] = /^([^?]*)(.*)$/s.exec(url.slice(basePath.length)) ?? []
  const address = toAddress(path)
  const isPage = path !== '/' && !address.startsWith('/content/')
  if (isPage && /\/$|\/\//.test(path)) return redirectAnswer(basePath + toUrlPath(address) + query)

  const visit = { address, query: query.slice(1), ...who, ...readPageQuery(queryParams) }
  const scene = server.website.sceneFor(visit, `${protocol}://${host}`)
  if (content) scene.content = content
  return server.website
    .answer(scene)
    .catch((error: unknown) => answerFailure(request, scene, error))
}

/** Whoever follows a preview link is a person, so a refusal is plain text. */
function sendPreview(request: FastifyRequest, reply: FastifyReply, token: string): Promise<void> {
  return request.server.previews
    .serve(reply, token, (preview) => answerFor(request, { preview }))
    .catch(async (error: unknown) => {
      if (!isForCaller(error)) throw error
      await reply.code(error.statusCode).type('text/plain; charset=utf-8').send(sentenceFor(error))
    })
}

function sendToVisitor(request: FastifyRequest, reply: FastifyReply): Sending {
  const { responseCache } = request.server
  return responseCache.serveContent(reply, (content) => answerFor(request, {}, content))
}

async function sendToCaller(request: FastifyRequest, reply: FastifyReply): Promise<void> {
  // While nobody can tell who is calling, they get the public page.
  const caller = await request.server.access.identify(request).catch((error: unknown) => {
    if (!(error instanceof StoreAwayError)) throw error
  })
  const user = caller?.user
  if (!user) return sendToVisitor(request, reply)
  const { status, headers, body } = await answerFor(request, { user })
  reply.code(status).headers(headers).header('cache-control', 'private, no-store')
  await reply.send(await toSendable(body))
}

/** Sends what the site has at the request's path: a page, a feed, a redirect or the 404 page. */
export function sendPage(request: FastifyRequest, reply: FastifyReply): Sending {
  // Other systems' links say `?preview=true`, which is no token.
  const token = /[?&]preview=([0-9a-f]{64})(&|$)/.exec(request.url)?.[1]
  if (token) return sendPreview(request, reply, token)
  const maybeKnown = request.aerieCaller ?? credentialIn(request, request.server.config)
  return maybeKnown ? sendToCaller(request, reply) : sendToVisitor(request, reply)
}
