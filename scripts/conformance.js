// Runs a black-box check script against a fresh site: node scripts/conformance.js SCRIPT [NAME…]
// Each NAME is passed to the script as ONLY. With none, all of its checks run.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { ADMIN, CLI, startServer } from './start-server.js'

const [script, ...names] = process.argv.slice(2)
const dir = mkdtempSync(join(tmpdir(), 'aerie-conformance-'))
execFileSync(process.execPath, [CLI, 'init', dir])
const server = await startServer(dir, { AERIE_MAX_UPLOAD_MB: '10', AERIE_LOG_LEVEL: 'error' })

try {
  for (const name of names.length > 0 ? names : ['']) {
    if (name) console.log(`# ${name}`)
    const checks = spawn(process.execPath, [script, server.url, ADMIN.username, ADMIN.password], {
      stdio: 'inherit',
      env: { ...process.env, ONLY: name },
    })
    const [status] = await once(checks, 'exit')
    if (status !== 0) process.exitCode = 1
  }
} finally {
  process.stderr.write(await server.stop())
  rmSync(dir, { recursive: true, force: true })
}
