import { hasCode } from '../errors.js'
import { Connection } from '../sqlite/connection.js'

/**
 * A lock that only one holder on this machine can have.
 * It is an open SQLite transaction, so the system frees it even after `kill -9`.
 */
export class ProcessLock {
  readonly #connection: Connection

  constructor(file: string, waitMs = 0) {
    this.#connection = new Connection(file, waitMs)
  }

  tryTake(): boolean {
    try {
      this.#connection.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE')
      return true
    } catch (error) {
      if (hasCode(error, 'SQLITE_BUSY')) return false
      throw error
    }
  }

  release(): void {
    this.#connection.exec('COMMIT')
  }

  /** Whether nobody held the lock a moment ago. */
  isFree(): boolean {
    const isTaken = this.tryTake()
    if (isTaken) this.release()
    return isTaken
  }

  close(): void {
    this.#connection.close()
  }
}

/** Takes a `ProcessLock` once, and returns what releases it. */
export function tryLock(file: string, waitMs = 0): (() => void) | undefined {
  const lock = new ProcessLock(file, waitMs)
  let isTaken = false
  try {
    isTaken = lock.tryTake()
  } finally {
    if (!isTaken) lock.close()
  }
  if (!isTaken) return undefined
  return () => {
    lock.release()
    lock.close()
  }
}
