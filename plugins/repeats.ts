import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http'
import fp from 'fastify-plugin'
import { hasSessionCookie } from '../lib/accounts/credentials.js'
import { chooseEncoding } from '../lib/http/compression.js'

/**
 * Gives a visitor the very bytes that the last one got, before Fastify routes the request. That is
 * a third faster. Register it only on a server of our own, since it passes by every hook.
 */
export default fp(
  async (app) => {
    const { documents, themes, responseCache, server } = app
    const { publicUrl, adminOrigin, trustedProxies, corsOrigins, plugins } = app.config
    const needsRouting =
      plugins.length > 0 || adminOrigin !== undefined || (!publicUrl && trustedProxies.length > 0)
    if (needsRouting) return

    const isOpenToAll = corsOrigins.includes('*')
    /** Whether nothing but its URL, its host and its encodings can bear on what a request gets. */
    const isRepeatable = ({ method, headers }: IncomingMessage) =>
      method === 'GET' &&
      headers.authorization === undefined &&
      headers['if-none-match'] === undefined &&
      (isOpenToAll || headers.origin === undefined) &&
      !hasSessionCookie(headers)

    const sentHeaders = new WeakMap<Buffer, string[]>()
    responseCache.onSend((reply, body) => {
      if (!isRepeatable(reply.request.raw) || sentHeaders.has(body)) return
      sentHeaders.set(
        body,
        Object.entries(reply.getHeaders()).flatMap(([name, value]) => [name, String(value)]),
      )
    })

    function find(host: string, url: string) {
      try {
        return responseCache.find({ protocol: 'http', host, url })
      } catch {
        // The route will meet the same failure, and knows what to do with it.
        return undefined
      }
    }

    function repeat(request: IncomingMessage, response: ServerResponse): boolean {
      if (!isRepeatable(request) || !documents.isCurrent || !themes.isCurrent) return false
      const { url = '', headers } = request
      const answer = find(headers.host ?? '', url)
      const body = answer?.bodies[chooseEncoding(headers['accept-encoding']) ?? 'identity']
      const sent = typeof body === 'object' ? sentHeaders.get(body) : undefined
      if (answer && sent) response.writeHead(answer.status, sent).end(body)
      return sent !== undefined
    }

    const [route] = server.listeners('request') as [RequestListener]
    let isClosing = false
    server.off('request', route).on('request', (request, response) => {
      if (isClosing || !repeat(request, response)) route(request, response)
    })
    app.addHook('preClose', async () => void (isClosing = true))
  },
  { name: 'repeats', dependencies: ['documents', 'themes', 'response-cache'], fastify: '5.x' },
)
