import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { PACKAGE_ROOT } from '../../lib/package.js'
import { PLAIN_NODE } from './plain-node.js'

/** The built command, as users get it. `npm test` builds first. */
const CLI = join(PACKAGE_ROOT, 'dist/cli.js')

/** `prefix` is a command to run it under, and `flags` are Node's. */
export function startAerie(args, { input = '', env, prefix = [], flags = [] } = {}) {
  const [command, ...rest] = [...prefix, ...PLAIN_NODE, ...flags, CLI, ...args]
  const child = spawn(command, rest, {
    env: { PATH: process.env.PATH, AERIE_ARGON2_MEMORY_KB: '64', ...env },
  })
  const output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (output[name] += text))
  child.stdin.end(input)
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }))

  /** The first match of `pattern` in what the command prints. */
  async function printed(pattern) {
    while (!pattern.test(output.stdout)) {
      const result = await Promise.race([once(child.stdout, 'data'), ended])
      if ('code' in result) throw new Error(`The command ended early: ${result.stderr}`)
    }
    return pattern.exec(output.stdout)
  }
  return { child, ended, printed }
}

export const runAerie = (args, options?) => startAerie(args, options).ended

/** A real server on a free port, stopped after the test. */
export async function serveSite(t, dir, options?) {
  const server = startAerie(['serve', '--dir', dir, '--port', '0'], options)
  t.teardown(async () => {
    server.child.kill()
    await server.ended
  })
  const [, url] = await server.printed(/ at (http:\S+)\n/)
  return { ...server, url }
}
