import { isDeepStrictEqual } from 'node:util'
import type { ContentIndex } from '../content-index/content-index.js'
import type { IndexReader } from '../content-index/reader.js'
import { digestOf } from '../digest.js'
import { CLOCK, DISK } from '../events/actors.js'
import type { EventLog } from '../events/event-log.js'
import type { Log } from '../log.js'
import { mebibytes } from '../sizes.js'
import { type Source, UnreadableFileError } from '../source/source.js'
import type { State } from '../state/tables.js'
import type { Cause, Witness } from '../write-road/trip.js'
import { type Difference, storeDifferences } from './differences.js'
import { type Head, headOf } from './heads.js'
import { type Position, positionIn, readPosition, writePosition } from './position.js'

export interface RecorderParts {
  documents: { readonly index: IndexReader; noteFormerId: ContentIndex['noteFormerId'] }
  source: Source
  state: State
  events: EventLog
  log: Log
  basePath: string
  mostRevisions: number
}

/** A document to look at, and who is behind it if it has changed. */
type Lead = Cause & { id: string }

/** What one transaction holds, which bounds both memory and the time that requests wait. */
const DOCUMENTS_PER_STEP = 40
const BYTES_PER_STEP = mebibytes(2)

/**
 * Turns each difference between the index and the heads in State into a revision and events.
 * Comparing, not listening, is what catches edits made on disk or while the server was down, and
 * keeps a rebuilt index from being taken for news. Every method needs the write lock.
 */
export class Recorder {
  private constructor(
    private readonly parts: RecorderParts,
    private position: Position,
  ) {}

  static async open(parts: RecorderParts): Promise<Recorder> {
    const stored = await readPosition(parts.state)
    const position = positionIn(parts.documents.index, stored)
    if (position !== stored) await writePosition(parts.state, position)
    return new Recorder(parts, position)
  }

  get isBehind(): boolean {
    const { after, headsAfter } = this.#position
    return headsAfter !== null || after < this.#changes.last()
  }

  /** Whether it is still taking in the documents that the site began with. */
  get isTakingStock(): boolean {
    return this.#position.after < this.#position.foundUntil
  }

  async catchUpSome(): Promise<void> {
    const position = this.#position
    const noted = this.#changes.after(position.after, DOCUMENTS_PER_STEP)
    const leads = noted.map(({ id, isByClock }) => ({ id, actor: isByClock ? CLOCK : DISK }))
    const last = noted.at(-1)
    if (last) return this.#record(leads, { ...position, after: last.number })
    if (position.headsAfter === null) return

    const heads = await this.parts.state
      .selectFrom('heads')
      .select('document_id as id')
      .where('document_id', '>', position.headsAfter)
      .orderBy('document_id')
      .limit(DOCUMENTS_PER_STEP * 10)
      .execute()
    const gone = heads.filter(({ id }) => !this.parts.documents.index.isIdTaken(id))
    const next = { ...position, headsAfter: heads.at(-1)?.id ?? null }
    await this.#record(
      gone.map(({ id }) => ({ id, actor: DISK })),
      next,
    )
  }

  /** Records these documents now, ahead of their turn. */
  lookAt(ids: string[]): Promise<void> {
    return this.#record([...new Set(ids)].map((id) => ({ id, actor: DISK })))
  }

  /** A write is refused if the text that it replaces cannot be kept. */
  readonly witness: Witness = async (ids, causeOf, commit) => {
    await this.lookAt(ids)
    const [{ index, after }, before] = [this.#position, this.#changes.last()]
    await commit()
    if (this.#position.index !== index) return

    const noted = this.#changes.after(before)
    const leads = noted.map(({ id, isByClock }) => ({
      id,
      ...(isByClock ? { actor: CLOCK } : causeOf(id)),
    }))
    const reached = { ...this.#position, after: noted.at(-1)?.number ?? after }
    await this.#record(leads, after === before ? reached : undefined).catch((err: unknown) =>
      this.parts.log.error({ err }, 'A change is stored, and will be recorded late'),
    )
  }

  get #changes() {
    return this.parts.documents.index.changes
  }

  get #position(): Position {
    return (this.position = positionIn(this.parts.documents.index, this.position))
  }

  async #record(leads: Lead[], reached?: Position): Promise<void> {
    let [differences, size] = [[] as Difference[], 0]
    const { foundUntil } = this.#position
    for (let start = 0; start < leads.length; start += DOCUMENTS_PER_STEP) {
      const some = leads.slice(start, start + DOCUMENTS_PER_STEP)
      const heads = await this.#headsOf(some.map(({ id }) => id))
      for (const lead of some) {
        if (differences.length >= DOCUMENTS_PER_STEP || size > BYTES_PER_STEP) {
          await this.#store(differences)
          ;[differences, size] = [[], 0]
        }
        const difference = await this.#compare(lead, heads.get(lead.id), foundUntil)
        if (difference) differences.push(difference)
        size += difference?.bytes?.length ?? 0
      }
    }
    if (differences.length > 0 || reached) await this.#store(differences, reached)
  }

  async #headsOf(ids: string[]): Promise<Map<string, Head>> {
    const heads = this.parts.state.selectFrom('heads').selectAll().where('document_id', 'in', ids)
    return new Map((await heads.execute()).map((head) => [head.document_id, head]))
  }

  async #store(differences: Difference[], reached?: Position): Promise<void> {
    await this.parts.events.recordOutcome(async (transaction) => {
      const events = await storeDifferences(transaction, differences, this.parts)
      if (reached) await writePosition(transaction, reached)
      return events
    })
    if (reached) this.position = reached
  }

  async #compare(
    { id, ...cause }: Lead,
    before: Head | undefined,
    foundUntil: number,
  ): Promise<Difference | undefined> {
    const { documents } = this.parts
    const document = documents.index.withId(id)
    if (!document) return before && { ...cause, before, ...(await this.#remainsOf(before)) }

    const after = headOf(document)
    if (isDeepStrictEqual({ ...before }, after)) return undefined
    if (before?.digest === after.digest) return { ...cause, before, after }
    const bytes = await this.#read(after.path)
    // The file has changed again, and the index will soon say so.
    if (!bytes || digestOf(bytes) !== after.digest) return undefined
    const isFound = !before && (this.#changes.numberOf(id) ?? 0) <= foundUntil
    return { ...cause, before, after, bytes, isFound }
  }

  /** A file that can no longer be read or placed is hidden, but it is not deleted. */
  async #remainsOf(before: Head): Promise<Pick<Difference, 'after' | 'bytes'>> {
    const { index } = this.parts.documents
    const isUndeclared = !index.collections.named(before.collection)
    const isSetAside = index.isSetAside(before.path)
    const bytes = isSetAside || isUndeclared ? await this.#read(before.path) : undefined
    if (!bytes && !isSetAside) return {}
    if (isSetAside) await this.parts.documents.noteFormerId(before.path, before.document_id)
    const digest = bytes ? digestOf(bytes) : before.digest
    return { after: { ...before, digest, public_address: null, is_public: 0 }, bytes }
  }

  async #read(path: string): Promise<Buffer | undefined> {
    try {
      return (await this.parts.source.read(path))?.bytes
    } catch (error) {
      if (error instanceof UnreadableFileError) return undefined
      throw error
    }
  }
}
