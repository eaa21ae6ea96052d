import * as fs from 'node:fs'
import { dirname, join, posix } from 'node:path'
import { realPathOf } from '../disk/containment.js'
import { hasCode } from '../errors.js'
import { STAGING, stampOf } from './stage.js'
import { asWriteFailure } from './write-failure.js'

/** Lists the files that builds wrote. Only those are ever replaced or removed. */
export const MARKER = '.aerie-export'

const MARKER_HEADING = '# Written by Aerie. The next build may replace or remove these files.'
const MAX_NAME_BYTES = 255

/** A name that is empty, `.` or `..`, a backslash, a control character, or one of our own names. */
const UNSAFE = /(?:^|\/)\.{0,2}(?:\/|$)|[\\\p{Cc}]|^\.aerie-/u

/** Whether a relative path stays inside the folder, and can be a file's name. */
export function isSafePath(path: string): boolean {
  const fits = (name: string) => Buffer.byteLength(name) <= MAX_NAME_BYTES
  return !UNSAFE.test(path) && (fits(path) || path.split('/').every(fits))
}

/** The folder of an export, which changes only in `publish`. */
export class OutputFolder {
  /** Whether `A` and `a` are one file here. */
  readonly ignoresCase: boolean
  readonly #staging: string
  /** Those that this build had to make, the innermost first. */
  readonly #newFolders: string[] = []
  readonly #owned: Set<string>

  constructor(private readonly dir: string) {
    this.#staging = join(dir, STAGING)
    for (let folder = dir; !fs.existsSync(folder); folder = dirname(folder)) {
      this.#newFolders.push(folder)
    }
    // One by one: Node's recursive way never ends where a parent exists and takes no child (/proc).
    for (const folder of this.#newFolders.toReversed()) fs.mkdirSync(folder)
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
    this.#requireWritable([...staged, ...gone])

    // If we are cut short, the next build must know every file that is ours.
    const hasNewFiles = files.some((path) => !this.#owned.has(path))
    if (hasNewFiles) fs.renameSync(this.#stageMarker([...files, ...gone]), join(this.dir, MARKER))
    const lastMarker = gone.size > 0 ? this.#stageMarker(files) : undefined
    try {
      for (const path of gone) this.#remove(path)
      if (lastMarker) fs.renameSync(lastMarker, join(this.dir, MARKER))
      this.#merge('')
    } catch (error) {
      throw asWriteFailure(error, this.dir, 'Only a part was exported')
    }
    return gone.size
  }

  /** Removes the stage, and the folder too if this build made it and published nothing. */
  close(): void {
    fs.rmSync(this.#staging, { recursive: true, force: true })
    for (const folder of this.#newFolders) {
      if (fs.readdirSync(folder).length === 0) fs.rmdirSync(folder)
    }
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

  /** Fails now, while the export is whole, where a rename or a removal would fail later. */
  #requireWritable(paths: string[]): void {
    const seen = new Set(['.'])
    for (const path of paths) {
      for (let above = posix.dirname(path); !seen.has(above); above = posix.dirname(above)) {
        seen.add(above)
        try {
          fs.accessSync(join(this.dir, above), fs.constants.W_OK)
        } catch (error) {
          if (!hasCode(error, 'ENOENT', 'ENOTDIR')) throw error
        }
      }
    }
  }

  /** Whether the folder goes when these files do. An empty one is not ours, and would stay. */
  #holdsOnly(folder: string, files: Set<string>): boolean {
    const entries = fs.readdirSync(join(this.dir, folder), { withFileTypes: true })
    if (entries.length === 0) return [...files].some((path) => path.startsWith(`${folder}/`))
    return entries.every((entry) => {
      const path = `${folder}/${entry.name}`
      return entry.isDirectory() ? this.#holdsOnly(path, files) : files.has(path)
    })
  }

  /** A build that was cut short may have removed the file, and only some of its empty folders. */
  #remove(path: string): void {
    const file = join(this.dir, path)
    // Behind a link that someone put in, the file is not the one that we wrote.
    if (realPathOf(dirname(file)) !== dirname(file)) return
    if (stampOf(file)) fs.rmSync(file)
    for (let above = dirname(file); above !== this.dir; above = dirname(above)) {
      try {
        fs.rmdirSync(above)
      } catch (error) {
        if (hasCode(error, 'ENOTEMPTY', 'EEXIST', 'ENOTDIR')) return
        if (!hasCode(error, 'ENOENT')) throw error
      }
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

  #stageMarker(files: string[]): string {
    const staged = join(this.#staging, MARKER)
    // Synced, since without this list a build would take its own files for someone else's.
    fs.writeFileSync(staged, `${[MARKER_HEADING, ...files.toSorted()].join('\n')}\n`, {
      flush: true,
    })
    return staged
  }
}
