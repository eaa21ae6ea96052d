// Runs a black-box check script against a fresh site: node scripts/conformance.js SCRIPT
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { ADMIN, CLI, startServer } from './start-server.js'

const script = process.argv[2]
const dir = mkdtempSync(join(tmpdir(), 'aerie-conformance-'))
execFileSync(process.execPath, [CLI, 'init', dir])
const server = await startServer(dir, {
  env: { AERIE_MAX_UPLOAD_MB: '10', AERIE_LOG_LEVEL: 'error' },
})

try {
  const args = [script, server.url, ADMIN.username, ADMIN.password]
  const [status] = await once(spawn(process.execPath, args, { stdio: 'inherit' }), 'exit')
  process.exitCode = status ?? 1
} finally {
  process.stderr.write(await server.stop())
  rmSync(dir, { recursive: true, force: true })
}
