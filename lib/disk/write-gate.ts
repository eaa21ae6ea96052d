// How one process holds up the writes of another. A writer takes the write lock and then looks at
// the pause lock. A pauser takes the pause lock and then looks at the write lock. So at least one
// of the two sees the other, and a writer that never rests cannot keep the pauser out.
import { existsSync, statSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { ProcessLock } from './process-lock.js'
import { STATE_FILES } from './state-folder.js'

const POLL_MS = 3
/** A pause lapses unless it is renewed, so a suspended process cannot block a server either. */
export const LEASE_MS = 5000
const RENEWAL_MS = 500

/** The writer's side. It has one user at a time. */
export class WriteGate {
  readonly #pauseFile: string
  readonly #pause: ProcessLock
  readonly #write: ProcessLock
  #isClosed = false

  constructor(stateDir: string) {
    this.#pauseFile = join(stateDir, STATE_FILES.pauseLock)
    this.#pause = new ProcessLock(this.#pauseFile)
    this.#write = new ProcessLock(join(stateDir, STATE_FILES.writeLock))
  }

  /** Runs `work` wholly before or wholly after any pause. */
  async pass<Result>(work: () => Promise<Result>): Promise<Result> {
    while (!this.#tryEnter()) await sleep(POLL_MS)
    try {
      return await work()
    } finally {
      if (!this.#isClosed) this.#write.release()
    }
  }

  close(): void {
    this.#isClosed = true
    this.#pause.close()
    this.#write.close()
  }

  #tryEnter(): boolean {
    if (this.#isClosed) return true
    if (!this.#write.tryTake()) return false
    let mayEnter = false
    try {
      mayEnter = this.#pause.isFree() || hasLapsed(statSync(this.#pauseFile).mtimeMs)
    } finally {
      if (!mayEnter) this.#write.release()
    }
    return mayEnter
  }
}

/** A clock that was set back must not lengthen a lease. */
const hasLapsed = (renewedAt: number, margin = 0) =>
  Math.abs(Date.now() - renewedAt) > LEASE_MS - margin

export interface Pause {
  /** Lets writes go on. Returns false if one may have slipped in meanwhile. */
  end(): boolean
}

/** Resolves once the running write, if any, has ended. No other begins until `end`. */
export async function pauseWrites(stateDir: string, signal?: AbortSignal): Promise<Pause> {
  const [pauseFile, writeFile] = [
    join(stateDir, STATE_FILES.pauseLock),
    join(stateDir, STATE_FILES.writeLock),
  ]
  // Only a server makes the locks: if root made them, the server's own user could not take them.
  if (!existsSync(writeFile)) return { end: () => !existsSync(writeFile) }

  const [pause, write] = [new ProcessLock(pauseFile), new ProcessLock(writeFile)]
  let isHeld = false
  let lease: Pause | undefined
  function end(): boolean {
    const wasKept = lease?.end() ?? false
    if (isHeld) pause.release()
    pause.close()
    write.close()
    return wasKept
  }
  try {
    while (!(isHeld = pause.tryTake())) await sleep(POLL_MS, undefined, { signal })
    lease = keepLease(pauseFile)
    while (!write.isFree()) await sleep(POLL_MS, undefined, { signal })
  } catch (error) {
    end()
    throw error
  }
  return { end }
}

/** The file's modification time says when its holder was last seen to run. */
function keepLease(file: string): Pause {
  let renewedAt = new Date()
  let wasKept = true
  utimesSync(file, renewedAt, renewedAt)

  function renew(): boolean {
    const now = new Date()
    try {
      utimesSync(file, now, now)
    } catch {
      wasKept = false
    }
    // The margin is for file systems that keep times in steps of two seconds.
    if (hasLapsed(renewedAt.getTime(), 2000)) wasKept = false
    renewedAt = now
    return wasKept
  }
  const timer = setInterval(renew, RENEWAL_MS).unref()
  return {
    end() {
      clearInterval(timer)
      return renew()
    },
  }
}
