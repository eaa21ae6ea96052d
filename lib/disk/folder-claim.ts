import { once } from 'node:events'
import { createServer } from 'node:net'
import { digestOf } from '../digest.js'
import { hasCode } from '../errors.js'
import { realPathOf } from './containment.js'
import { statOf } from './walk.js'

/** Where a socket can have a name that is no file, and that the system frees when we die. */
const NAMESPACES: Partial<Record<NodeJS.Platform, string>> = { linux: '\0', win32: '\\\\?\\pipe\\' }

/**
 * Claims a folder among the processes of this machine, without writing to it. Resolves to what
 * gives it up, or to undefined if another has it. Where there is no way to tell, it is granted.
 */
export async function claimFolder(folder: string): Promise<(() => void) | undefined> {
  const [namespace, stats] = [NAMESPACES[process.platform], statOf(folder)]
  if (namespace === undefined || !stats) return () => undefined
  const name = digestOf(`${stats.dev} ${stats.ino} ${realPathOf(folder)}`)
  const server = createServer((socket) => socket.destroy()).unref()
  try {
    await once(server.listen({ path: `${namespace}aerie-${name}`, exclusive: true }), 'listening')
  } catch (error) {
    if (hasCode(error, 'EADDRINUSE')) return undefined
  }
  return () => void server.close()
}
