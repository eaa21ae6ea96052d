import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import type { FastifyReply } from 'fastify'
import { Type } from 'typebox'
import { chooseEncoding } from '../../lib/http/compression.js'
import { answerForFile } from '../../lib/http/file-answer.js'
import { isWorthCompressing } from '../../lib/themes/served-files.js'
import { ThemeParams } from '../../schemas/theme.js'
import { sendPage } from '../send-page.js'

/** Answers with one of a theme's public files, by its path in the theme, or with the site's 404. */
export async function sendThemeFile(
  reply: FastifyReply,
  name: string,
  path: string,
): Promise<void> {
  const { server, request } = reply
  const file = await server.themes.describePublicFile(name, path)
  if (!file) return sendPage(request, reply)

  // A sandboxed preview has no origin, so its module scripts and fonts need this.
  reply.header('access-control-allow-origin', '*')
  const isNegotiated = isWorthCompressing(file)
  if (isNegotiated)
    reply.header('vary', [reply.getHeader('vary') ?? [], 'Accept-Encoding'].flat().join(', '))
  // A range is of the bytes as they are.
  const { range: askedRange, 'accept-encoding': accepted } = request.headers
  const encoding = isNegotiated && !askedRange ? chooseEncoding(accepted) : undefined
  const bytes = await server.themes.rewritePublicFile(name, file, encoding)
  // The size is part of the ETag, so each encoding has its own.
  const size = bytes?.length ?? file.size
  const { status, headers, range } = answerForFile({ ...file, size }, request.headers)
  if (bytes && encoding) headers['content-encoding'] = encoding
  if (!range || request.method === 'HEAD') return reply.code(status).headers(headers).send()
  const content =
    bytes?.subarray(range.start, range.end + 1) ??
    (await server.themes.readPublicFile(name, path, range))
  if (!content) return sendPage(request, reply)
  return reply.code(status).headers(headers).send(content)
}

export const themeFileRoutes: FastifyPluginAsyncTypebox = async (app) => {
  app.route({
    // Fastify's own HEAD route would read the whole file.
    method: ['HEAD', 'GET'],
    url: '/content/themes/:name/*',
    config: { permission: 'public' },
    schema: {
      summary: "A theme's asset or screenshot",
      params: Type.Object({ ...ThemeParams.properties, '*': Type.String() }),
    },
    handler: ({ params }, reply) => sendThemeFile(reply, params.name, params['*']),
  })
}
