import * as fs from 'node:fs'
import { dirname, join, posix } from 'node:path'
import { hasCode } from '../errors.js'

/** Lists the files that builds wrote. Only those are ever replaced or removed. */
export const MARKER = '.aerie-export'
/** New files wait here until the whole build has succeeded. */
export const STAGING = '.aerie-staging'

const MARKER_HEADING = '# Written by Aerie. The next build may replace or remove these files.'
const MAX_NAME_BYTES = 255

/** A name that is empty, `.` or `..`, a backslash, a control character, or one of our own names. */
const UNSAFE = /(?:^|\/)\.{0,2}(?:\/|$)|[\\\p{Cc}]|^\.aerie-/u

/** Whether a relative path stays inside the folder, and can be a file's name. */
export function isSafePath(path: string): boolean {
  const fits = (name: string) => Buffer.byteLength(name) <= MAX_NAME_BYTES
  return !UNSAFE.test(path) && (fits(path) || path.split('/').every(fits))
}

const stampIn = ({ size, mtimeMs }: fs.Stats) => `${size}:${mtimeMs}`

/** The size and time of a file, by which a later build sees that nobody has touched it. */
export function stampOf(file: string): string | undefined {
  try {
    const stats = fs.lstatSync(file, { throwIfNoEntry: false })
    return stats?.isFile() ? stampIn(stats) : undefined
  } catch (error) {
    if (hasCode(error, 'ENOTDIR')) return undefined
    throw error
  }
}

/** A file that a build has made. It is staged unless the folder already has the same bytes. */
export interface Written {
  stamp: string
  isStaged: boolean
}

// File calls are synchronous here: a build has its threads to itself, and they are much cheaper.

/** Makes new files ready beside the export. Any number of threads may do that at once. */
export class Stage {
  readonly #hasFiles: boolean

  constructor(private readonly dir: string) {
    this.#hasFiles = fs.existsSync(dir) && fs.readdirSync(dir).some((name) => name !== STAGING)
  }

  write(path: string, text: string): Written {
    const current = `${this.dir}/${path}`
    const stamp = this.#hasFiles ? stampOf(current) : undefined
    const mayBeSame = stamp?.startsWith(`${Buffer.byteLength(text)}:`)
    if (stamp && mayBeSame && fs.readFileSync(current).equals(Buffer.from(text))) {
      return { stamp, isStaged: false }
    }
    const descriptor = fs.openSync(this.#place(path), 'w')
    try {
      fs.writeFileSync(descriptor, text)
      return { stamp: stampIn(fs.fstatSync(descriptor)), isStaged: true }
    } finally {
      fs.closeSync(descriptor)
    }
  }

  async copy(path: string, content: AsyncIterable<Uint8Array> | Uint8Array): Promise<Written> {
    const [file, current] = [this.#place(path), join(this.dir, path)]
    await fs.promises.writeFile(file, content)
    const stamp = stampOf(current)
    if (stamp === undefined || !haveSameBytes(file, current)) {
      return { stamp: stampOf(file) ?? '', isStaged: true }
    }
    fs.rmSync(file)
    return { stamp, isStaged: false }
  }

  #place(path: string): string {
    const file = `${this.dir}/${STAGING}/${path}`
    fs.mkdirSync(dirname(file), { recursive: true })
    return file
  }
}

/** The folder of an export, which changes only in `publish`. */
export class OutputFolder {
  /** Whether `A` and `a` are one file here. */
  readonly ignoresCase: boolean
  readonly #staging: string
  readonly #firstMade: string | undefined
  readonly #owned: Set<string>

  constructor(private readonly dir: string) {
    this.#staging = join(dir, STAGING)
    this.#firstMade = fs.mkdirSync(dir, { recursive: true })
    fs.rmSync(this.#staging, { recursive: true, force: true })
    fs.mkdirSync(this.#staging)
    this.ignoresCase = fs.existsSync(join(dir, STAGING.toUpperCase()))
    const marker = stampOf(join(dir, MARKER)) ? fs.readFileSync(join(dir, MARKER), 'utf8') : ''
    this.#owned = new Set(marker.split(/\r?\n/).slice(1).filter(isSafePath))
  }

  /** Makes the folder hold `files`, of which `staged` are new. Returns how many were removed. */
  publish(files: string[], staged: string[]): number {
    const gone = new Set(this.#owned)
    for (const path of files) gone.delete(path)
    this.#refuseToOverwrite(staged, gone)

    // If we are cut short, the next build must know every file that is ours.
    if (files.some((path) => !this.#owned.has(path))) this.#mark([...files, ...gone])
    for (const path of gone) this.#remove(path)
    this.#merge('')
    if (gone.size > 0) this.#mark(files)
    return gone.size
  }

  /** Removes the stage, and the folder too if this build made it and published nothing. */
  close(): void {
    fs.rmSync(this.#staging, { recursive: true, force: true })
    if (this.#firstMade && fs.readdirSync(this.dir).length === 0) fs.rmdirSync(this.dir)
  }

  #refuseToOverwrite(staged: string[], gone: Set<string>): void {
    const isFolder = new Map<string, boolean>([['.', true]])
    const inspect = (path: string, wantsFolder: boolean): boolean => {
      const known = wantsFolder ? isFolder.get(path) : undefined
      if (known !== undefined) return known
      const stats = inspect(posix.dirname(path), true)
        ? fs.lstatSync(join(this.dir, path), { throwIfNoEntry: false })
        : undefined
      const isFree = stats?.isDirectory()
        ? wantsFolder || this.#holdsOnly(path, gone)
        : this.#owned.has(path)
      if (stats && !isFree) {
        throw new Error(`${join(this.dir, path)} is in the way, and no build wrote it: move it.`)
      }
      isFolder.set(path, stats?.isDirectory() ?? false)
      return stats?.isDirectory() ?? false
    }
    for (const path of staged) inspect(path, false)
  }

  #holdsOnly(folder: string, files: Set<string>): boolean {
    return fs.readdirSync(join(this.dir, folder), { withFileTypes: true }).every((entry) => {
      const path = `${folder}/${entry.name}`
      return entry.isDirectory() ? this.#holdsOnly(path, files) : files.has(path)
    })
  }

  #remove(path: string): void {
    const file = join(this.dir, path)
    // Behind a link that someone put in, the file is not the one that we wrote.
    if (!stampOf(file) || fs.realpathSync.native(dirname(file)) !== dirname(file)) return
    fs.rmSync(file)
    try {
      for (let above = dirname(file); above !== this.dir; above = dirname(above))
        fs.rmdirSync(above)
    } catch (error) {
      if (!hasCode(error, 'ENOTEMPTY', 'EEXIST')) throw error
    }
  }

  /** A folder that is new moves as a whole. */
  #merge(folder: string): void {
    for (const entry of fs.readdirSync(join(this.#staging, folder), { withFileTypes: true })) {
      const path = join(folder, entry.name)
      if (entry.isDirectory() && fs.existsSync(join(this.dir, path))) this.#merge(path)
      else fs.renameSync(join(this.#staging, path), join(this.dir, path))
    }
  }

  #mark(files: string[]): void {
    const temporary = join(this.#staging, MARKER)
    fs.writeFileSync(temporary, `${[MARKER_HEADING, ...files.toSorted()].join('\n')}\n`)
    fs.renameSync(temporary, join(this.dir, MARKER))
  }
}

function haveSameBytes(...files: [string, string]): boolean {
  const sides = files.map((file) => ({
    handle: fs.openSync(file, 'r'),
    chunk: Buffer.alloc(65_536),
  }))
  try {
    for (;;) {
      const [a, b] = sides.map(({ handle, chunk }) => chunk.subarray(0, fs.readSync(handle, chunk)))
      if (!a || !b?.equals(a)) return false
      if (a.length === 0) return true
    }
  } finally {
    for (const { handle } of sides) fs.closeSync(handle)
  }
}
