import createError from '@fastify/error'
import type { Actor } from '../../schemas/event.js'
import type { Json, JsonObject } from '../../schemas/json.js'
import type { Problem } from '../../schemas/problem.js'
import type { Config } from '../config/index.js'
import { digestOf } from '../digest.js'
import { InvalidDataError, messageOf, onField } from '../errors.js'
import { DISK } from '../events/actors.js'
import { isDeeperThan, isSameJson } from '../json.js'
import { editJsonText, type JsonFault, MAX_JSON_DEPTH, readJsonText } from '../json-text.js'
import { describeSize, mebibytes } from '../sizes.js'
import { decodeText } from '../text/decode.js'
import { StaleVersionError } from '../write-road/errors.js'
import { LastGoodCopy } from './last-good-copy.js'
import { covers, sitePathOf, type Source, UnreadableFileError } from './source.js'

const DamagedFileError = createError<[file: string, cause: string]>(
  'AERIE_DAMAGED_FILE',
  'Nothing was saved: mend %s first. %s',
  409,
)

const NEW_FILE = Buffer.from('{}\n')
const EMPTIED = 'The file has become empty. Restore it, or delete it to have the defaults.'

export interface JsonFileFormat<Value> {
  path: `${string}.json`
  /** The value of a missing file, and of an empty one that is not known to have held any other. */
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
export class JsonFile<Value extends JsonObject> {
  value: Value
  problem: Problem | undefined
  /** False until a good version has been read: `value` is then only the fallback. */
  isKnown = false
  readonly #listeners: (() => void)[] = []
  readonly #editListeners: EditListener<Value>[] = []
  /** What Windows takes for the same name, and what Notepad makes of it. */
  readonly #misnamings: string[]
  /** The save that has yet to be read back. A version with another digest came from the disk. */
  #saving: { digest: string; actor: Actor } | undefined
  #digest: string | null | undefined
  /** What `value` was read from, unless it is the fallback. */
  #bytes: Buffer | undefined

  private constructor(
    private readonly source: Source,
    private readonly format: JsonFileFormat<Value>,
    private readonly maxBytes: number,
    private readonly copy: LastGoodCopy | undefined,
  ) {
    this.value = format.fallback
    this.#misnamings = source.isEditedByHand ? misnamingsOf(format.path) : []
  }

  static async open<Value extends JsonObject>(
    source: Source,
    format: JsonFileFormat<Value>,
    { stateDir, limits }: Config,
    readOnly: boolean,
  ): Promise<JsonFile<Value>> {
    const copy = source.isEditedByHand
      ? new LastGoodCopy(stateDir, format.path, readOnly)
      : undefined
    const file = new JsonFile(source, format, mebibytes(limits.bodyMb), copy)
    const kept = await copy?.read()
    if (kept && !isBlank(kept)) file.#take(kept)

    const names = [format.path, ...file.#misnamings]
    source.follow(async (paths) => {
      if (paths.some((path) => names.some((name) => covers(path, name)))) await file.#load()
    })
    await source.steadily(() => file.#load())
    return file
  }

  /** Changes with the value, and not with its layout or comments. */
  get version(): string {
    return digestOf(JSON.stringify(this.value))
  }

  onChange(listener: () => void): void {
    this.#listeners.push(listener)
  }

  onEdit(listener: EditListener<Value>): void {
    this.#editListeners.push(listener)
  }

  /**
   * Stores what `change` makes of the value on disk, unless that is the same value.
   * @param startedFrom versions, of which the file must still have one
   */
  update(
    change: (value: Value) => Value | Promise<Value>,
    actor: Actor,
    startedFrom?: string[],
  ): Promise<Value> {
    const { path } = this.format
    return this.source.exclusively(async (writer) => {
      await writer.refresh([path])
      if (this.problem) throw new DamagedFileError(this.problem.file, this.problem.message)
      if (startedFrom?.includes(this.version) === false) throw new StaleVersionError(path)
      const bytes = this.#print(await change(this.value))
      if (bytes) {
        this.#saving = { digest: digestOf(bytes), actor }
        await writer.commit([{ path, bytes, replaces: this.#digest ?? null }])
      }
      return this.value
    })
  }

  /** Undefined if nothing changes. What could not be read again is refused. */
  #print(changed: Value): Buffer | undefined {
    const refuse = (fault: string) =>
      onField('body', new InvalidDataError(), `${this.format.path} would ${fault}.`)
    if (isDeeperThan(MAX_JSON_DEPTH, changed)) {
      throw refuse(`be nested deeper than the limit of ${MAX_JSON_DEPTH} levels`)
    }
    // A plugin can hand in what JSON has no word for, such as a Date or undefined.
    const value = JSON.parse(JSON.stringify(changed)) as JsonObject
    if (isSameJson(value, this.value)) return undefined
    const bytes = editJsonText(this.#bytes ?? NEW_FILE, value)
    if (bytes.length > this.maxBytes) {
      throw refuse(`be larger than the limit of ${describeSize(this.maxBytes)}`)
    }
    const reading = readJsonText(bytes)
    if ('value' in reading && isSameJson(reading.value, value)) return bytes
    throw refuse('not read back as it was given')
  }

  async #load(): Promise<void> {
    const before = this.value
    let fault: JsonFault | undefined
    try {
      const bytes = await this.#read()
      const digest = bytes ? digestOf(bytes) : null
      if (digest === this.#digest) return
      this.#digest = digest
      fault = this.#take(bytes)
    } catch (error) {
      if (!(error instanceof UnreadableFileError)) throw error
      this.#digest = undefined
      fault = { fault: messageOf(error) }
    }
    const file = sitePathOf(this.format.path)
    this.problem = fault && { file, line: fault.line, level: 'error', message: fault.fault }
    for (const listener of this.#listeners) listener()
    if (fault) return
    await this.copy?.keep(this.#bytes)
    await this.#announceEdit(before)
  }

  async #read(): Promise<Buffer | undefined> {
    const file = await this.source.read(this.format.path)
    for (const name of file ? [] : this.#misnamings) {
      if (await this.source.read(name)) throw new UnreadableFileError(`is named ${name}: rename it`)
    }
    return file?.bytes
  }

  /** Makes `bytes` the current version, or says why they cannot be. */
  #take(bytes: Buffer | undefined): JsonFault | undefined {
    const { fallback, accept, expected } = this.format
    const isEmpty = bytes !== undefined && isBlank(bytes)
    if (isEmpty && this.#bytes) return { fault: EMPTIED }
    const filled = isEmpty ? undefined : bytes
    const reading = filled && readJsonText(filled)
    if (reading && 'fault' in reading) return reading
    const value = reading ? accept(reading.value) : fallback
    if (value === undefined) return { fault: `The file must hold ${expected}.` }
    this.value = value
    this.isKnown = true
    this.#bytes = filled
    return undefined
  }

  async #announceEdit(before: Value): Promise<void> {
    const saving = this.#saving
    this.#saving = undefined
    const isOurs = saving !== undefined && saving.digest === this.#digest
    if (!isOurs && !this.source.isEditedByHand) return
    const actor = isOurs ? saving.actor : DISK
    for (const listener of this.#editListeners) await listener({ before, after: this.value, actor })
  }
}

const isBlank = (bytes: Buffer) => decodeText(bytes).trim() === ''

function misnamingsOf(path: string): string[] {
  const name = path.slice(0, -'.json'.length)
  const stems = [name, name.charAt(0).toUpperCase() + name.slice(1), name.toUpperCase()]
  const names = stems.flatMap((stem) => [`${stem}.json`, `${stem}.JSON`, `${stem}.json.txt`])
  return names.slice(1)
}
