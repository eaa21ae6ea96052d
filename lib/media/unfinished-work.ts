import { randomUUID } from 'node:crypto'
import { readdir, readFile, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { writeSynced } from '../disk/durable.js'
import { diskFaultOf } from '../disk/faults.js'
import { makeFolder } from '../disk/folders.js'
import { unlessMissing } from '../disk/missing.js'
import type { Log } from '../log.js'

/**
 * Notes on work of several steps, by which the next start can finish what a crash cut short.
 * The steps must be in an order that loses nothing, since a note may be missing.
 */
export class UnfinishedWork<Note> {
  readonly #folder: string

  constructor(
    ownFolder: string,
    kind: string,
    private readonly log: Log,
  ) {
    this.#folder = join(ownFolder, 'unfinished', kind)
  }

  async during<Result>(note: Note, work: () => Promise<Result>): Promise<Result> {
    const file = join(this.#folder, randomUUID())
    try {
      await makeFolder(this.#folder)
      await writeSynced(file, JSON.stringify(note))
    } catch (error) {
      // The work may be a deletion that is meant to make room.
      if (diskFaultOf(error) === undefined) throw error
    }
    try {
      return await work()
    } finally {
      await rm(file, { force: true })
    }
  }

  /** Never stops a start: what fails is logged, and left for the next. */
  async finishAll(finish: (note: Note) => Promise<void>): Promise<void> {
    for (const name of (await unlessMissing(readdir(this.#folder))) ?? []) {
      const file = join(this.#folder, name)
      try {
        const text = await readFile(file, 'utf8')
        // An empty one was itself cut short, before its work began.
        if (text !== '') await finish(JSON.parse(text) as Note)
        await rm(file)
      } catch (err) {
        this.log.error({ err, file }, 'Work that a crash cut short could not be finished')
      }
    }
  }
}
