import type { FastifyReply, FastifyRequest } from 'fastify'
import { toAddress, toUrlPath } from '../lib/addresses.js'
import { type Answer, htmlAnswer, redirectAnswer } from '../lib/http/answer.js'
import { TemplateError } from '../lib/template/index.js'
import { readPageQuery } from '../lib/website/pagination.js'
import { serverErrorView } from '../lib/website/views.js'
import type { Scene } from '../lib/website/visit.js'
import type { User } from '../schemas/user.js'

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

async function answerFor(request: FastifyRequest, user?: User): Promise<Answer> {
  const { server, url, protocol, host, queryParams } = request
  const { basePath } = server.config
  const [, path = '', query = ''] = /^([^?]*)(.*)$/s.exec(url.slice(basePath.length)) ?? []
  const address = toAddress(path)
  const isPage = path !== '/' && !address.startsWith('/content/')
  if (isPage && /\/$|\/\//.test(path)) return redirectAnswer(basePath + toUrlPath(address) + query)

  const visit = { address, user, ...readPageQuery(queryParams) }
  const scene = server.website.sceneFor(visit, `${protocol}://${host}`)
  return server.website
    .answer(scene)
    .catch((error: unknown) => answerFailure(request, scene, error))
}

/** Sends what the site has at the request's path: a page, a feed, a redirect or the 404 page. */
export async function sendPage(request: FastifyRequest, reply: FastifyReply): Promise<void> {
  const { access, responseCache } = request.server
  const user = (await access.identify(request))?.user
  if (!user) return responseCache.serve(reply, () => answerFor(request))

  const { status, headers, body } = await answerFor(request, user)
  await reply.code(status).headers(headers).header('cache-control', 'private, no-store').send(body)
}
