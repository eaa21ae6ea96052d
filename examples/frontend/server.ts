import { createServer, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { cmsUrl } from './cms.js'
import { type Answer, answer } from './pages.js'
import { layout, notice } from './views.js'

const { origin, pathname } = new URL(cmsUrl)
const UPLOADS = `${pathname.replace(/\/$/, '')}/content/uploads/`

async function respond(target: string, response: ServerResponse): Promise<Answer> {
  const url = new URL(`http://frontend${target}`)
  // The images in a body have root-relative URLs, and it is Aerie that has the files.
  if (url.pathname.startsWith(UPLOADS)) {
    return { status: 302, location: origin + url.pathname + url.search }
  }
  if (url.searchParams.has('preview')) {
    response.setHeader('cache-control', 'private, no-store')
    response.setHeader('x-robots-tag', 'noindex')
    // The token is in the address, which must not reach the sites that the page links to.
    response.setHeader('referrer-policy', 'same-origin')
  }
  return answer(url)
}

function apologise(error: unknown): Answer {
  console.error(`Asking ${cmsUrl} failed:`, error)
  return { status: 502, page: layout(notice('Out of reach', 'Please try again in a moment.')) }
}

function send(response: ServerResponse, answer: Answer): void {
  if ('location' in answer) response.writeHead(answer.status, { location: answer.location }).end()
  else {
    response.writeHead(answer.status, { 'content-type': 'text/html; charset=utf-8' })
    response.end(answer.page.source)
  }
}

const server = createServer(({ url = '/' }, response) => {
  void respond(url, response)
    .catch(apologise)
    .then((answer) => send(response, answer))
})

server.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', () => {
  const { port } = server.address() as AddressInfo
  console.log(`Showing ${cmsUrl} at http://127.0.0.1:${port}`)
})
