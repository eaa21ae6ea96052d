import createError from '@fastify/error'
import type { ParseError } from 'jsonc-parser'
import type { Actor } from '../../schemas/event.js'
import type { Json } from '../../schemas/json.js'
import type { Problem } from '../../schemas/problem.js'
import { digestOf } from '../digest.js'
import { messageOf } from '../errors.js'
import { DISK } from '../events/actors.js'
import { jsonc } from '../jsonc.js'
import { decodeText, findGarbledLine } from '../text/decode.js'
import { covers, sitePathOf, type Source, UnreadableFileError } from './source.js'

const DamagedFileError = createError<[file: string, cause: string]>(
  'AERIE_DAMAGED_FILE',
  'Nothing was saved: mend %s first. %s',
  409,
)

export interface JsonFileFormat<Value> {
  path: string
  /** The value of a missing or empty file. */
  fallback: Value
  /** Returns undefined for JSON that does not have the shape that `expected` describes. */
  accept: (json: Json) => Value | undefined
  expected: string
}

/** Hears of each good version after the first, and of who wrote it, unless another node did. */
export type EditListener<Value> = (edit: {
  before: Value
  after: Value
  actor: Actor
}) => Promise<void>

/**
 * One JSON file of the source, kept current in memory.
 * While the file is damaged its last good value is served, and saves are refused.
 */
export class JsonFile<Value extends object> {
  value: Value
  problem: Problem | undefined
  /** False until a good version has been read: `value` is then only the fallback. */
  isKnown = false
  readonly #listeners: (() => void)[] = []
  readonly #editListeners: EditListener<Value>[] = []
  /** The save that has yet to be read back. A version with another digest came from the disk. */
  #saving: { digest: string; actor: Actor } | undefined
  #digest: string | null | undefined
  #lineEnd = '\n'

  private constructor(
    private readonly source: Source,
    private readonly format: JsonFileFormat<Value>,
  ) {
    this.value = format.fallback
  }

  static async open<Value extends object>(
    source: Source,
    format: JsonFileFormat<Value>,
  ): Promise<JsonFile<Value>> {
    const file = new JsonFile(source, format)
    source.follow(async (paths) => {
      if (paths.some((path) => covers(path, format.path))) await file.#load()
    })
    await source.steadily(() => file.#load())
    return file
  }

  onChange(listener: () => void): void {
    this.#listeners.push(listener)
  }

  onEdit(listener: EditListener<Value>): void {
    this.#editListeners.push(listener)
  }

  /** Stores what `change` makes of the value on disk, unless that is the same value. */
  update(change: (value: Value) => Value | Promise<Value>, actor: Actor): Promise<Value> {
    const { path } = this.format
    return this.source.exclusively(async (writer) => {
      await writer.refresh([path])
      if (this.problem) throw new DamagedFileError(this.problem.file, this.problem.message)
      const bytes = this.#print(await change(this.value))
      if (!bytes.equals(this.#print(this.value))) {
        this.#saving = { digest: digestOf(bytes), actor }
        await writer.commit([{ path, bytes, replaces: this.#digest ?? null }])
      }
      return this.value
    })
  }

  #print(value: Value): Buffer {
    return Buffer.from(`${JSON.stringify(value, null, 2)}\n`.replaceAll('\n', this.#lineEnd))
  }

  async #load(): Promise<void> {
    const before = this.value
    try {
      const file = await this.source.read(this.format.path)
      const digest = file ? digestOf(file.bytes) : null
      if (digest === this.#digest) return
      this.#digest = digest
      const garbledLine = file && findGarbledLine(file.bytes)
      if (garbledLine === undefined) this.#read(file ? decodeText(file.bytes) : '')
      else this.#fail('The file is not UTF-8, and looks garbled. Save it as UTF-8.', garbledLine)
    } catch (error) {
      if (!(error instanceof UnreadableFileError)) throw error
      this.#digest = undefined
      this.#fail(messageOf(error))
    }
    for (const listener of this.#listeners) listener()
    if (!this.problem) await this.#announceEdit(before)
  }

  async #announceEdit(before: Value): Promise<void> {
    const saving = this.#saving
    this.#saving = undefined
    const isOurs = saving !== undefined && saving.digest === this.#digest
    if (!isOurs && !this.source.isEditedByHand) return
    const actor = isOurs ? saving.actor : DISK
    for (const listener of this.#editListeners) await listener({ before, after: this.value, actor })
  }

  #read(text: string): void {
    const { fallback, accept, expected } = this.format
    let value: Value | undefined
    try {
      value = text.trim() === '' ? fallback : accept(JSON.parse(text) as Json)
    } catch {
      return this.#failWithSyntax(text)
    }
    if (value === undefined) return this.#fail(`The file must hold ${expected}.`)
    this.value = value
    this.problem = undefined
    this.isKnown = true
    this.#lineEnd = text.includes('\r\n') ? '\r\n' : '\n'
  }

  /** JSON.parse does not always say where it stopped. */
  #failWithSyntax(text: string): void {
    const errors: ParseError[] = []
    jsonc().parse(text, errors, { disallowComments: true })
    const [first] = errors
    if (!first) return this.#fail('The file is not valid JSON.')
    const cause = jsonc()
      .printParseErrorCode(first.error)
      .replace(/\B[A-Z]/g, ' $&')
    const line = text.slice(0, first.offset).split(/\r\n?|\n/).length
    this.#fail(`The file is not valid JSON: ${cause.toLowerCase()}.`, line)
  }

  #fail(message: string, line?: number): void {
    this.problem = { file: sitePathOf(this.format.path), line, level: 'error', message }
  }
}
