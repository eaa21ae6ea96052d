import type { JsonObject } from '../../schemas/json.js'
import type { Collection } from '../collections.js'
import type { ContentIndex } from '../content-index/content-index.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import type { DocumentLimits } from '../document/index.js'
import { type Source, SourceChangedError, type SourceWriter } from '../source/source.js'
import { ChangeSet } from './change-set.js'
import { explainAbsence, StaleVersionError } from './errors.js'
import { freePath } from './file-names.js'
import { keepFormerAddress } from './former-addresses.js'
import { type Draft, type Proposal, proposeCreation, proposeUpdate } from './proposal.js'
import { checkIdentity, checkSlugIsFree, checkTypes } from './rules.js'

/** How a document's write moves it on the site, and takes others along. */
export interface Move {
  address: string | null
  followers: { document: StoredDocument; address: string | null; changes: JsonObject }[]
}

/** How the documents of a collection relate to each other. */
export interface Structure {
  /** Throws to refuse a write. */
  check(proposal: Proposal): void
  moveOf(proposal: Proposal): Move
}

export interface WriteOptions {
  /** The digests of the versions that the caller started from. Absent: any version will do. */
  startedFrom?: string[]
  /** May change a valid draft, outside the write lock. Its result is judged again. */
  revise?: (draft: Draft) => Promise<Draft>
}

/** A document with its body, both from the same moment. */
export interface Saved {
  document: StoredDocument
  body: string
}

export interface WriteRoadParts {
  source: Source
  index: ContentIndex
  limits: DocumentLimits & { markdownNesting: number }
}

const ATTEMPTS = 3

/**
 * The one way that documents change: take the lock, catch up with the source, check the rules,
 * write. The source's followers then update the index, drop cached answers and announce.
 */
export class WriteRoad {
  readonly #structures = new Map<Collection, Structure>()
  #lastId = 0

  constructor(private readonly parts: WriteRoadParts) {}

  setStructure(collection: Collection, structure: Structure): void {
    this.#structures.set(collection, structure)
  }

  async create(
    collection: Collection,
    draft: Draft,
    { author, revise }: Pick<WriteOptions, 'revise'> & { author: string },
  ): Promise<Saved> {
    const propose = (sent: Draft) => {
      const stamp = { id: this.#nextId(), author, now: new Date().toISOString() }
      return { id: stamp.id, proposal: this.#judge(proposeCreation(collection, sent, stamp)) }
    }
    if (revise) {
      await this.#travel(async () => propose(draft))
      draft = await revise(draft)
    }
    return this.#travel(async (writer) => {
      const { id, proposal } = propose(draft)
      const changes = this.#changeSet()
      changes.create(await this.#pathFor(proposal), proposal.fields, proposal.body ?? '')
      await writer.commit(await changes.list())
      return this.#saved(collection, id)
    })
  }

  async update(
    collection: Collection,
    id: string,
    draft: Draft,
    { startedFrom, revise }: WriteOptions = {},
  ): Promise<Saved> {
    const propose = async (writer: SourceWriter, sent: Draft) => {
      const before = await this.#current(writer, collection, id, startedFrom)
      return { before, proposal: this.#proposeUpdate(before, sent) }
    }
    if (revise) {
      await this.#travel((writer) => propose(writer, draft))
      draft = await revise(draft)
    }
    return this.#travel(async (writer) => {
      const { before, proposal } = await propose(writer, draft)
      const { address, followers } = this.#moveOf(proposal)
      const path = await this.#pathFor(proposal)
      const changes = this.#changeSet()

      const aliases = keepFormerAddress(before, proposal.fields, address)
      changes.edit(before, {
        fields: { ...proposal.changes, ...aliases },
        body: proposal.body,
        path,
      })
      for (const { document, address, changes: fields } of followers) {
        const aliases = keepFormerAddress(document, document.fields, address)
        changes.edit(document, { fields: { ...fields, ...aliases } })
      }
      if (path !== before.path || proposal.slug !== before.slug) this.#pinCopies(changes, before)
      await writer.commit(await changes.list())
      return this.#saved(collection, id)
    })
  }

  /**
   * Changes several documents, all or none, in ways that move none of them. `choose` runs under
   * the lock. Resolves to how many files changed.
   */
  updateAll(choose: () => Promise<{ document: StoredDocument; draft: Draft }[]>): Promise<number> {
    return this.#travel(async (writer) => {
      const changes = this.#changeSet()
      for (const { document, draft } of await choose()) {
        const { changes: fields, body } = this.#proposeUpdate(document, draft)
        changes.edit(document, { fields, body })
      }
      const files = await changes.list()
      await writer.commit(files)
      return files.length
    })
  }

  remove(collection: Collection, id: string, { startedFrom }: WriteOptions = {}): Promise<void> {
    return this.#travel(async (writer) => {
      const document = await this.#current(writer, collection, id, startedFrom)
      const changes = this.#changeSet()
      changes.remove(document)
      this.#pinCopies(changes, document)
      await writer.commit(await changes.list())
    })
  }

  get #reader() {
    return this.parts.index.reader
  }

  /** Starts over if another program gets to a file between our reading and our writing it. */
  #travel<Result>(work: (writer: SourceWriter) => Promise<Result>): Promise<Result> {
    const { source, index } = this.parts
    return source.exclusively(async (writer) => {
      if (!index.isCurrent) await index.update([])
      for (let attempt = 1; ; attempt++) {
        try {
          return await work(writer)
        } catch (error) {
          if (!(error instanceof SourceChangedError) || attempt === ATTEMPTS) throw error
          await writer.refresh([''])
        }
      }
    })
  }

  /** The document as it is on disk now, whether or not the watcher has reported it yet. */
  async #current(writer: SourceWriter, collection: Collection, id: string, startedFrom?: string[]) {
    const find = () => this.#reader.byId(collection, id)
    const known = find()
    if (known) await writer.refresh([known.path])
    if (known && !find()) await writer.refresh(collection.folders)
    const document = find()
    if (!document) throw explainAbsence(this.#reader, collection, id, startedFrom !== undefined)
    if (startedFrom?.includes(document.digest) === false)
      throw new StaleVersionError(collection.type)
    return document
  }

  #proposeUpdate(before: StoredDocument, { metadata, content }: Draft): Proposal {
    const isSameBody = content?.trim() === this.#reader.bodyOf(before).trim()
    return this.#judge(
      proposeUpdate(before, { metadata, content: isSameBody ? undefined : content }),
    )
  }

  #judge(proposal: Proposal): Proposal {
    checkIdentity(proposal)
    checkTypes(proposal, this.parts.limits.markdownNesting)
    this.#structures.get(proposal.collection)?.check(proposal)
    checkSlugIsFree(proposal, this.#reader)
    return proposal
  }

  #moveOf(proposal: Proposal): Move {
    const { collection, slug } = proposal
    const alone = { address: collection.addressPrefix + slug, followers: [] }
    return this.#structures.get(collection)?.moveOf(proposal) ?? alone
  }

  /** A file that copied this document's id could inherit it now, so it gets its own in writing. */
  #pinCopies(changes: ChangeSet, { id }: StoredDocument): void {
    for (const copy of this.#reader.copiesOf(id)) changes.edit(copy, { fields: { id: copy.id } })
  }

  #pathFor(proposal: Proposal): Promise<string> {
    return freePath(proposal, this.parts.source, this.#reader)
  }

  #changeSet(): ChangeSet {
    const { source, index, limits } = this.parts
    return new ChangeSet(source, { timezone: index.readingSettings.timezone, limits })
  }

  #nextId(): string {
    this.#lastId = Math.max(Date.now(), this.#lastId + 1)
    while (this.#reader.isIdTaken(String(this.#lastId))) this.#lastId++
    return String(this.#lastId)
  }

  #saved(collection: Collection, id: string): Saved {
    const document = this.#reader.byId(collection, id)
    if (!document) throw new Error(`The ${collection.type} ${id} was stored, and cannot be found`)
    return { document, body: this.#reader.bodyOf(document) }
  }
}
