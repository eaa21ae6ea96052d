import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'

export const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url))
export const ADMIN = { username: 'admin', password: 'a-throwaway-password' }

/** Starts a server whose first line of output ends with its URL. */
export async function startProcess([command, ...args], env = {}) {
  const server = spawn(command, args, { env: { ...process.env, ...env } })
  const closed = once(server, 'close')
  let log = ''
  server.stderr.on('data', (text) => (log += text))

  const { value: line } = await createInterface(server.stdout)[Symbol.asyncIterator]().next()
  const url = /http:\S+$/.exec(line)?.[0]
  if (!url) throw new Error(`The server did not start: ${log}`)
  return {
    url,
    pid: server.pid,
    /** Resolves to the server's log. */
    async stop() {
      server.kill()
      await closed
      return log
    },
  }
}

/**
 * Starts the built server on loopback, by default on a free port, with `ADMIN` as its first user.
 * `prefix` is a command to run it under.
 */
export function startServer(dir, { env = {}, prefix = [], port = 0 } = {}) {
  return startProcess(
    [...prefix, process.execPath, CLI, 'serve', '--dir', dir, '--port', String(port)],
    {
      AERIE_HOST: '127.0.0.1',
      AERIE_ADMIN_USERNAME: ADMIN.username,
      AERIE_ADMIN_PASSWORD: ADMIN.password,
      ...env,
    },
  )
}
