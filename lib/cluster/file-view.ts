import { sql } from 'kysely'
import { kibibytes } from '../sizes.js'
import { type SourceEntry, type SourceFile, tooLarge } from '../source/source.js'
import { isAnyOf, isAtOrBelow } from './fragments.js'
import type { Database } from './tables.js'

const ENTRIES_PER_PAGE = 2000
const READ_AHEAD = { files: 200, bytesEach: kibibytes(64) }

/** The files of the Source as one turn sees them. */
export class FileView {
  readonly #atHand = new Map<string, SourceFile | undefined>()
  #expected: string[] = []
  #next = 0

  /** `open` is called for each query, so a turn that reads nothing needs no database. */
  constructor(
    private readonly open: () => Promise<Database>,
    private readonly maxFileBytes: number,
  ) {}

  expect(paths: string[]): void {
    ;[this.#expected, this.#next] = [paths, 0]
  }

  /** What was just written shows even if the database goes away at once. */
  remember(path: string, file: SourceFile | undefined): void {
    this.#atHand.set(path, file)
  }

  async read(path: string): Promise<SourceFile | undefined> {
    const isExpected = this.#expected[this.#next] === path
    if (isExpected && !this.#atHand.has(path) && this.#next % READ_AHEAD.files === 0) {
      await this.#readAhead(this.#expected.slice(this.#next, this.#next + READ_AHEAD.files))
    }
    if (isExpected) this.#next++
    const file = this.#atHand.has(path) ? this.#atHand.get(path) : await this.#readOne(path)
    if (file && file.bytes.length > this.maxFileBytes) throw tooLarge(this.maxFileBytes)
    return file
  }

  async *list(path: string): AsyncIterable<SourceEntry> {
    for (let after: string | undefined = ''; after !== undefined;) {
      const page: SourceEntry[] = await (
        await this.open()
      )
        .selectFrom('store_files')
        .select(['path', 'digest as version'])
        .where(isAtOrBelow(path))
        .where('path', '>', after)
        .orderBy('path')
        .limit(ENTRIES_PER_PAGE)
        .execute()
      yield* page
      after = page[ENTRIES_PER_PAGE - 1]?.path
    }
  }

  async #readOne(path: string): Promise<SourceFile | undefined> {
    const [row] = await this.#select([path], this.maxFileBytes)
    if (!row) return undefined
    if (!row.bytes) throw tooLarge(this.maxFileBytes)
    return { ...row, bytes: row.bytes }
  }

  async #readAhead(paths: string[]): Promise<void> {
    const rows = await this.#select(paths, READ_AHEAD.bytesEach)
    this.#atHand.clear()
    for (const path of paths) this.remember(path, undefined)
    for (const { path, version, bytes } of rows) {
      if (bytes) this.remember(path, { path, version, bytes })
      else this.#atHand.delete(path)
    }
  }

  /** A file that is larger than `most` comes without its bytes. */
  async #select(paths: string[], most: number) {
    const bytes = sql<Buffer | null>`case when size <= ${Math.floor(most)} then bytes end`
    const files = (await this.open()).selectFrom('store_files').where(isAnyOf('path', paths))
    return files.select(['path', 'digest as version', bytes.as('bytes')]).execute()
  }
}
