import { type BigIntStats, readFileSync } from 'node:fs'
import { access, constants } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import pLimit from 'p-limit'
import { checkRoom } from '../disk/faults.js'
import { isMissing } from '../disk/missing.js'
import { TreeWatcher } from '../disk/tree-watcher.js'
import { statOf, walk } from '../disk/walk.js'
import type { WriteGate } from '../disk/write-gate.js'
import { hasCode } from '../errors.js'
import type { Log } from '../log.js'
import { Outage } from '../outage.js'
import { mebibytes } from '../sizes.js'
import { commitFiles, recoverFromCrash } from './file-commit.js'
import {
  type Follower,
  READ_ONLY,
  sitePathOf,
  type Source,
  type SourceChange,
  type SourceEntry,
  type SourceFile,
  type SourceTurn,
  type SourceWriter,
  storedButNotShown,
  tooLarge,
  UnreadableFileError,
} from './source.js'

export interface FileSourceOptions {
  root: string
  maxFileBytes: number
  log: Log
  /** Where to record changes to several files. Without one, the source neither writes nor watches. */
  journal?: string
  /** Lets another process hold up writes while it takes a backup. */
  gate?: WriteGate
}

const RETRY_MS = 1000

/** What the index and history will need for a change. The rest lets people sign in on a full disk. */
const roomFor = (changes: SourceChange[]) =>
  changes.reduce((room, { bytes }) => room + 4 * (bytes?.length ?? 0), mebibytes(1))

/** The change time catches an edit that keeps both the size and the modification time. */
const versionOf = (stats: BigIntStats) => `${stats.size}:${stats.mtimeNs}:${stats.ctimeNs}`

export async function openFileSource(options: FileSourceOptions): Promise<Source> {
  const { root, journal, gate } = options
  if (journal) await through(gate, () => recoverFromCrash(root, journal))
  return new FileSource(options)
}

function through<Result>(gate: WriteGate | undefined, work: () => Promise<Result>) {
  return gate ? gate.pass(work) : work()
}

class FileSource implements Source {
  readonly isEditedByHand = true
  /** Writes wait out a backup's pause here, so that they keep no reader from its turn. */
  readonly #writes = pLimit(1)
  readonly #turns = pLimit(1)
  readonly #followers: Follower[] = []
  readonly #watcher: TreeWatcher | undefined
  /** Paths that the followers failed to take in, to be offered again. */
  #owed: string[] = []
  #retry: NodeJS.Timeout | undefined
  readonly #outage: Outage

  constructor(private readonly options: FileSourceOptions) {
    const { root, journal, log } = options
    this.#outage = new Outage(log, {
      began: 'Could not take in a change on disk, and will try again',
      ended: 'Changes on disk are taken in again',
    })
    if (!journal) return
    this.#watcher = new TreeWatcher(
      root,
      () => this.#catchUp(),
      (err) => log.warn({ err }, 'Cannot watch the content folder, so edits will show late'),
    )
  }

  async read(path: string): Promise<SourceFile | undefined> {
    const { root, maxFileBytes } = this.options
    try {
      // The version is taken first: an edit in between then shows as a change.
      const stats = statOf(join(root, path))
      if (!stats && path.includes('\uFFFD')) throw new UnreadableFileError('needs a name in UTF-8')
      if (!stats?.isFile()) return undefined
      if (stats.size > maxFileBytes) throw tooLarge(maxFileBytes)
      return { path, version: versionOf(stats), bytes: readFileSync(join(root, path)) }
    } catch (error) {
      if (isMissing(error)) return undefined
      if (hasCode(error, 'EACCES', 'EPERM', 'EBUSY')) {
        throw new UnreadableFileError('cannot be opened: check its permissions')
      }
      throw error
    }
  }

  async *list(path: string): AsyncIterable<SourceEntry> {
    const { root, log } = this.options
    const onDenied = (denied: string) =>
      log.warn({ file: sitePathOf(denied) }, 'This folder cannot be opened: check its permissions')
    const misnamed: string[] = []
    for (const found of walk(root, path, { onDenied, onMisnamed: (name) => misnamed.push(name) })) {
      if (found.stats.isFile()) yield { path: found.path, version: versionOf(found.stats) }
    }
    // Listed, so that reading them reports them.
    for (const name of misnamed) yield { path: name, version: 'misnamed' }
  }

  steadily<Result>(work: (turn: SourceTurn) => Promise<Result>): Promise<Result> {
    return this.#turns(async () => {
      await this.#announce(this.#watcher?.take() ?? [])
      return work(this.#writer)
    })
  }

  exclusively<Result>(work: (writer: SourceWriter) => Promise<Result>): Promise<Result> {
    const turn = () => this.steadily(() => work(this.#writer))
    return this.#writes(() => through(this.options.gate, turn))
  }

  follow(follower: Follower): void {
    this.#followers.push(follower)
  }

  /** The root itself may be missing, as it is in a site with no documents yet. */
  probe(): Promise<void> {
    return access(dirname(this.options.root), constants.R_OK)
  }

  async close(): Promise<void> {
    await this.#writes(() => undefined)
    await this.#turns(() => {
      this.#watcher?.close()
      clearTimeout(this.#retry)
      this.#followers.length = 0
    })
  }

  readonly #writer: SourceWriter = {
    refresh: (paths) => this.#announce(paths),
    commit: async (changes, { isEachAlone = false } = {}) => {
      const { root, journal } = this.options
      if (!journal) throw new Error(READ_ONLY)
      if (changes.length === 0) return
      checkRoom(dirname(journal), roomFor(changes))
      await commitFiles(root, changes, isEachAlone || changes.length === 1 ? undefined : journal)
      await this.#announce(changes.map(({ path }) => path)).catch(storedButNotShown)
    },
  }

  #catchUp(): void {
    this.steadily(() => Promise.resolve()).then(
      () => this.#outage.end(),
      (error: unknown) => this.#outage.begin(error),
    )
  }

  async #announce(changed: string[]): Promise<void> {
    const paths = [...new Set([...this.#owed, ...changed])]
    if (paths.length === 0) return
    this.#owed = []
    try {
      for (const follower of this.#followers) await follower(paths)
    } catch (error) {
      this.#owed = paths
      clearTimeout(this.#retry)
      this.#retry = setTimeout(() => this.#catchUp(), RETRY_MS).unref()
      throw error
    }
  }
}
