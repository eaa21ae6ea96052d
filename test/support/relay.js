import { once } from 'node:events'
import { connect, createServer } from 'node:net'

/**
 * Stands between a node and its database, and counts the node's trips. It can drop each connection
 * that asks to listen, as some poolers do.
 */
export async function startRelay(databaseUrl, { refusesListen = false } = {}) {
  const url = new URL(databaseUrl)
  const port = Number(url.port)
  const server = createServer({ noDelay: true }, (node) => {
    const database = connect({ port, host: '127.0.0.1', noDelay: true })
    node.on('error', () => undefined).on('close', () => database.destroy())
    database.on('error', () => undefined).on('close', () => node.destroy())
    let isAsking = false
    node.on('data', (bytes) => {
      if (!isAsking) relay.trips++
      isAsking = true
      if (refusesListen && bytes.includes('listen aerie')) {
        relay.refusals++
        node.destroy()
      } else database.write(bytes)
    })
    database.on('data', (bytes) => {
      isAsking = false
      node.write(bytes)
    })
  })
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  url.port = server.address().port
  const relay = { url: url.href, trips: 0, refusals: 0 }
  return relay
}
