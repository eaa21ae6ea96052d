import type { Actor } from '../../schemas/event.js'
import { type Collection, nounOf } from '../collections.js'
import type { ContentIndex } from '../content-index/content-index.js'
import type { IndexReader } from '../content-index/reader.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import type { DocumentLimits } from '../document/index.js'
import type { DocumentWork } from '../document-work/document-work.js'
import type { CommitOptions, Source, SourceWriter } from '../source/source.js'
import { ChangeSet } from './change-set.js'
import { explainAbsence, StaleVersionError } from './errors.js'

/** Who makes a write, and how, if it is no plain save. */
export interface Cause {
  actor: Actor
  reason?: 'autosaved' | 'restored'
}

/** Sees each commit, under the lock. `ids` are those of the documents whose text it replaces. */
export type Witness = (
  ids: string[],
  causeOf: (id: string) => Cause,
  commit: () => Promise<void>,
) => Promise<void>

/** A document with its body, both from the same moment. */
export interface Saved {
  document: StoredDocument
  body: string
}

export interface WriteRoadParts {
  source: Source
  work: DocumentWork
  index: ContentIndex
  limits: DocumentLimits & { markdownNesting: number }
}

/** One attempt at a write, while it holds the lock. */
export class Trip {
  readonly changes: ChangeSet
  readonly #causes = new Map<string, Cause>()

  constructor(
    private readonly parts: WriteRoadParts,
    private readonly writer: SourceWriter,
    private readonly witness: Witness,
    private readonly cause: Cause,
  ) {
    const { index, limits } = parts
    this.changes = new ChangeSet(parts, { timezone: index.readingSettings.timezone, limits })
  }

  get index(): IndexReader {
    return this.parts.index.reader
  }

  /** The document as it is on disk now, whether or not the watcher has reported it yet. */
  async find(collection: Collection, id: string): Promise<StoredDocument | undefined> {
    const findAfter = async (paths: string[]) => {
      await this.writer.refresh(paths)
      await this.changes.pause()
      const document = this.index.byId(collection, id)
      await this.changes.pause()
      return document
    }
    const known = this.index.byId(collection, id)
    return known && ((await findAfter([known.path])) ?? findAfter(collection.folders))
  }

  /** Like `find`, but throws unless it is there, and in one of the versions `startedFrom`. */
  async current(collection: Collection, id: string, startedFrom?: string[]) {
    const document = await this.find(collection, id)
    if (!document) throw explainAbsence(this.index, collection, id, startedFrom !== undefined)
    if (startedFrom?.includes(document.digest) === false) {
      throw new StaleVersionError(nounOf(collection))
    }
    return document
  }

  /** A file that copied this document's id could inherit it now, so it gets its own in writing. */
  pinCopiesOf({ id }: StoredDocument): void {
    for (const copy of this.index.copiesOf(id)) this.changes.edit(copy, { fields: { id: copy.id } })
  }

  /** For a trip that several callers share. */
  attribute(id: string, actor: Actor): void {
    this.#causes.set(id, { actor })
  }

  /** Resolves to how many files changed. */
  async commit(options?: CommitOptions): Promise<number> {
    const files = await this.changes.list()
    if (files.length === 0) return 0
    // What else a write changes, such as a page that gets its parent, is put down to its first caller.
    const [first = this.cause] = this.#causes.values()
    const causeOf = (id: string) => this.#causes.get(id) ?? first
    await this.changes.pause()
    await this.witness(this.changes.replacedIds, causeOf, async () => {
      await this.writer.commit(files, options)
      await this.changes.pause()
    })
    await this.changes.pause()
    return files.length
  }

  async saved(id: string): Promise<Saved> {
    const document = this.index.withId(id)
    if (!document) throw new Error(`The document ${id} was stored, and cannot be found`)
    const body = await this.index.bodyOf(document)
    await this.changes.pause()
    return { document, body }
  }
}
