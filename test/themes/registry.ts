import { once } from 'node:events'
import { createServer } from 'node:http'
import { manifest } from './support.js'

/** A registry on loopback. Each path has a body, or a function that answers for it. */
export async function startRegistry(t, files) {
  const asked = []
  const server = createServer(({ url }, response) => {
    asked.push(url)
    const file = files[url]
    if (typeof file === 'function') file(response)
    else if (file === undefined) response.writeHead(404).end()
    else response.end(Buffer.isBuffer(file) ? file : JSON.stringify(file))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  t.teardown(() => server.close().closeAllConnections())
  return { url: `http://127.0.0.1:${server.address().port}`, asked }
}

export const redirectTo = (location) => (response) => response.writeHead(302, { location }).end()
export const listing = (name, fields = {}) =>
  manifest({ marketplaceName: name, title: name, downloadUrl: `${name}.zip`, ...fields })
