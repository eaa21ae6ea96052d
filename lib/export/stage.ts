import * as fs from 'node:fs'
import { dirname, join } from 'node:path'
import { hasCode } from '../errors.js'
import { asWriteFailure } from './write-failure.js'

/** New files wait here until the whole build has succeeded. */
export const STAGING = '.aerie-staging'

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
  #hasFiles: boolean | undefined

  constructor(private readonly dir: string) {}

  write(path: string, text: string): Written {
    const current = `${this.dir}/${path}`
    this.#hasFiles ??= fs.readdirSync(this.dir).some((name) => name !== STAGING)
    const stamp = this.#hasFiles ? stampOf(current) : undefined
    const mayBeSame = stamp?.startsWith(`${Buffer.byteLength(text)}:`)
    if (stamp && mayBeSame && fs.readFileSync(current).equals(Buffer.from(text))) {
      return { stamp, isStaged: false }
    }
    let descriptor: number | undefined
    try {
      descriptor = fs.openSync(this.#place(path), 'w')
      fs.writeFileSync(descriptor, text)
      return { stamp: stampIn(fs.fstatSync(descriptor)), isStaged: true }
    } catch (error) {
      // Here, because an error loses its code on the way from another thread.
      throw asWriteFailure(error, this.dir)
    } finally {
      if (descriptor !== undefined) fs.closeSync(descriptor)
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
