import { existsSync } from 'node:fs'
import { open, rename } from 'node:fs/promises'
import { dirname } from 'node:path'
import { syncFolder } from '../disk/durable.js'
import { ensureStateFolder } from '../disk/state-folder.js'
import type { Connection } from '../sqlite/connection.js'
import { deleteDatabase } from '../sqlite/damage.js'

/**
 * After a `git clean`, a connection goes on with a file that has no name, and all would be lost at
 * the next start. This writes it to its place again, unless the whole site has gone. Resolves to
 * whether it did.
 */
export async function writeAgain(connection: Connection, file: string): Promise<boolean> {
  const folder = dirname(file)
  if (existsSync(file) || !existsSync(dirname(folder))) return false
  await ensureStateFolder(folder)
  const temporary = `${file}.tmp`
  const copy = await open(temporary, 'w', 0o600)
  try {
    connection.prepare('vacuum into ?').run([temporary])
    await copy.sync()
  } finally {
    await copy.close()
  }
  await deleteDatabase(file)
  await rename(temporary, file)
  await syncFolder(folder)
  connection.reopen()
  return true
}
