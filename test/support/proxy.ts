import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import http from 'node:http'
import https from 'node:https'
import { buffer } from 'node:stream/consumers'

const MOST_REDIRECTS = 10

// A shared key in place of a certificate, which Node cannot make and which would expire.
const KEY = randomBytes(32)
const TLS = { ciphers: 'PSK+HIGH', maxVersion: 'TLSv1.2' }
const TLS_SERVER = { ...TLS, pskCallback: () => KEY }
const TLS_CLIENT = {
  ...TLS,
  pskCallback: () => ({ psk: KEY, identity: 'visitor' }),
  checkServerIdentity: () => undefined,
}

/**
 * A reverse proxy on loopback before a site from `openSite`, and a browser's way through it: every
 * URL leads to the proxy, whatever host it names. `headersFor` gives the headers that it sets.
 */
export async function startProxy(t, site, { endsTls = false, headersFor = forwarding } = {}) {
  const upstream = await site.app.listen({ port: 0, host: '127.0.0.1' })
  function pass(request, response) {
    const headers = { ...request.headers, ...headersFor(request) }
    const onward = http.request(upstream + request.url, { method: request.method, headers })
    onward.on('response', (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    )
    request.pipe(onward)
  }
  const server = endsTls ? https.createServer(TLS_SERVER, pass) : http.createServer(pass)
  await once(server.listen(0, '127.0.0.1'), 'listening')
  t.teardown(() => server.close().closeAllConnections())

  const client = endsTls ? https : http
  const agent = new client.Agent({ keepAlive: true })
  async function send(url, { json, headers } = {}) {
    const { protocol, host, pathname, search } = new URL(url)
    if (protocol !== (endsTls ? 'https:' : 'http:')) throw new Error(`${url} passes the proxy by`)
    const request = client.request({
      ...{
        agent,
        host: '127.0.0.1',
        port: server.address().port,
        path: pathname + search,
        ...TLS_CLIENT,
      },
      method: json ? 'POST' : 'GET',
      headers: { host, ...(json && { 'content-type': 'application/json' }), ...headers },
    })
    const [response] = await once(request.end(JSON.stringify(json)), 'response')
    const body = String(await buffer(response))
    return { url, status: response.statusCode, headers: response.headers, body }
  }

  async function follow(url) {
    for (let count = 0; count < MOST_REDIRECTS; count++) {
      const answer = await send(url)
      if (!answer.headers.location) return answer
      url = new URL(answer.headers.location, url).href
    }
    throw new Error(`${url} redirects in a loop`)
  }
  return { send, follow }
}

/** What proxies usually add. All visitors are on loopback, so `visitor` stands in for the address. */
export function forwarding({ headers, socket }) {
  const address = headers.visitor ?? socket.remoteAddress
  return {
    'x-forwarded-for': [headers['x-forwarded-for'] ?? [], address].flat().join(', '),
    'x-forwarded-proto': socket.encrypted ? 'https' : 'http',
    'x-forwarded-host': headers.host,
  }
}
