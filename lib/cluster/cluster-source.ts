import pLimit from 'p-limit'
import { digestOf } from '../digest.js'
import {
  type Follower,
  READ_ONLY,
  type Source,
  type SourceChange,
  type SourceTurn,
  type SourceWriter,
  storedButNotShown,
} from '../source/source.js'
import { hasReached, type Heads, pathsBetween, type Position, readHeads } from './change-log.js'
import { commitChanges } from './file-changes.js'
import { FileView } from './file-view.js'
import { withLock, WRITE_LOCK } from './locks.js'
import { startSnapshot } from './postgres.js'
import type { Database } from './tables.js'

export interface ClusterSourceOptions {
  database: Database
  maxFileBytes: number
  readOnly: boolean
  /** Brings up to date what else a write is judged by. */
  beforeWrite: (heads: Heads) => Promise<void>
}

/** The Source as a table in PostgreSQL. Its followers hear of the writes of every node. */
export class ClusterSource implements Source {
  readonly isEditedByHand = false
  readonly #followers: Follower[] = []
  /** Writes wait for the cluster's lock here, so that they keep no reader from its turn. */
  readonly #writes = pLimit(1)
  readonly #turns = pLimit(1)
  #view: FileView | undefined
  #isClosed = false

  /** `position` is how far the followers have got. */
  constructor(
    private readonly options: ClusterSourceOptions,
    private position: Position,
  ) {}

  read(path: string) {
    return this.#currentView.read(path)
  }

  expect(paths: string[]): void {
    this.#currentView.expect(paths)
  }

  list(path: string) {
    return this.#currentView.list(path)
  }

  follow(follower: Follower): void {
    this.#followers.push(follower)
  }

  steadily<Result>(work: (turn: SourceTurn) => Promise<Result>): Promise<Result> {
    return this.#inSnapshot((open) => work({ refresh: async () => this.#advance(await open()) }))
  }

  /** Resolves once the followers have heard of every change up to `head`. */
  async catchUpTo(head: Position): Promise<void> {
    const isDone = () => this.#isClosed || hasReached(this.position, head)
    if (!isDone()) await this.steadily(async (turn) => isDone() || turn.refresh([]))
  }

  exclusively<Result>(work: (writer: SourceWriter) => Promise<Result>): Promise<Result> {
    const { database, beforeWrite } = this.options
    const write = async () => {
      const heads = await readHeads(database)
      await beforeWrite(heads)
      await this.#advance(database, heads.files)
      // Every change is in the log, and none can come while we have the lock.
      return work({ refresh: () => Promise.resolve(), commit: (changes) => this.#commit(changes) })
    }
    return this.#writes(async () => {
      // The other nodes must not wait while this one ends a long catching up.
      await this.#turns(() => undefined)
      return withLock(database, WRITE_LOCK, () =>
        this.#turn(() => Promise.resolve(database), write),
      )
    })
  }

  async probe(): Promise<void> {
    await readHeads(this.options.database)
  }

  async close(): Promise<void> {
    await this.#writes(() =>
      this.#turns(() => {
        this.#isClosed = true
        this.#followers.length = 0
      }),
    )
  }

  get #currentView(): FileView {
    if (!this.#view) throw new Error('The source is read only during a turn')
    return this.#view
  }

  #turn<Result>(open: () => Promise<Database>, work: () => Promise<Result>): Promise<Result> {
    return this.#turns(async () => {
      this.#view = new FileView(open, this.options.maxFileBytes)
      try {
        return await work()
      } finally {
        this.#view = undefined
      }
    })
  }

  /** A turn that sees one moment, so that it never finds half of a change to several files. */
  async #inSnapshot<Result>(work: (open: () => Promise<Database>) => Promise<Result>) {
    let snapshot: ReturnType<typeof startSnapshot> | undefined
    const open = () => (snapshot ??= startSnapshot(this.options.database))
    try {
      return await this.#turn(open, () => work(open))
    } finally {
      await snapshot?.then(
        (transaction) => transaction.rollback().execute(),
        () => undefined,
      )
    }
  }

  async #advance(database: Database, head?: Position): Promise<void> {
    head ??= (await readHeads(database)).files
    await this.#announce(await pathsBetween(database, 'files', this.position, head), head)
  }

  async #commit(changes: SourceChange[]): Promise<void> {
    if (this.options.readOnly) throw new Error(READ_ONLY)
    if (changes.length === 0) return
    const head = await commitChanges(this.options.database, changes, this.position)
    for (const { path, bytes } of changes) {
      this.#currentView.remember(
        path,
        bytes ? { path, bytes, version: digestOf(bytes) } : undefined,
      )
    }
    const paths = changes.map(({ path }) => path)
    await this.#announce(paths, head).catch(storedButNotShown)
  }

  /** After a failure the position stays, so the paths are offered again. */
  async #announce(paths: string[], head: Position): Promise<void> {
    if (paths.length > 0) for (const follower of this.#followers) await follower(paths)
    this.position = head
  }
}
