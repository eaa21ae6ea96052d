// Runs a black-box check script against a fresh site: node scripts/conformance.js SCRIPT [--cluster]
// With --cluster the site has two nodes, and each request goes to the other.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { createServer, request } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { startStores } from '../test/support/stores.js'
import { ADMIN, CLI, startServer } from './start-server.js'

/** A proxy that takes the URLs in turn. */
async function alternateBetween(urls) {
  let count = 0
  const proxy = createServer((asked, answer) => {
    const { method, headers, url: path } = asked
    const passed = request(urls[count++ % urls.length], { method, headers, path }, (given) => {
      given.pipe(answer.writeHead(given.statusCode, given.rawHeaders))
    })
    asked.pipe(passed.on('error', () => answer.headersSent || answer.destroy()))
  })
  await once(proxy.listen(0, '127.0.0.1').unref(), 'listening')
  return `http://127.0.0.1:${proxy.address().port}`
}

const [script, mode] = process.argv.slice(2)
const root = mkdtempSync(join(tmpdir(), 'aerie-conformance-'))
const stores = mode === '--cluster' ? await startStores() : undefined
const servers = []

try {
  const site = await stores?.newSite()
  const env = { AERIE_MAX_UPLOAD_MB: '10', AERIE_LOG_LEVEL: 'error', ...site?.env }
  for (const name of stores ? ['one', 'two'] : ['one']) {
    execFileSync(process.execPath, [CLI, 'init', join(root, name)])
    servers.push(await startServer(join(root, name), { env }))
  }
  const url = stores ? await alternateBetween(servers.map(({ url }) => url)) : servers[0].url
  const args = [script, url, ADMIN.username, ADMIN.password]
  const [status] = await once(spawn(process.execPath, args, { stdio: 'inherit' }), 'exit')
  process.exitCode = status ?? 1
} finally {
  for (const server of servers) process.stderr.write(await server.stop())
  await stores?.remove()
  rmSync(root, { recursive: true, force: true })
}
