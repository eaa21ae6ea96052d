import { hasCode } from '../errors.js'
import { Connection } from '../sqlite/connection.js'

/**
 * Takes a lock that only one holder on this machine can have, and returns what releases it.
 * It is an open SQLite transaction, so the system frees it even after `kill -9`.
 */
export function tryLock(file: string, waitMs = 0): (() => void) | undefined {
  const connection = new Connection(file, waitMs)
  try {
    connection.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE')
  } catch (error) {
    connection.close()
    if (hasCode(error, 'SQLITE_BUSY')) return undefined
    throw error
  }
  return () => {
    connection.exec('COMMIT')
    connection.close()
  }
}
