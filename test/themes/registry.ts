import { once } from 'node:events'
import { createServer } from 'node:http'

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
