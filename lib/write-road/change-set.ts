import type { JsonObject } from '../../schemas/json.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import { digestOf } from '../digest.js'
import {
  type DocumentEdit,
  type ParsedDocument,
  type ReadContext,
  UnreadableDocument,
  UnstorableDocument,
} from '../document/index.js'
import type { DocumentWork } from '../document-work/document-work.js'
import { InvalidDataError, onField } from '../errors.js'
import { pickKeys } from '../json.js'
import { sitePathOf, type Source, type SourceChange, SourceChangedError } from '../source/source.js'
import { timeSlices } from '../time-slices.js'
import { UnreadableTextError } from './errors.js'

interface Edit extends DocumentEdit {
  /** Where the file goes, if it moves. */
  path?: string
  /** The text to start from, if it is not the file's. */
  base?: Buffer
}

/** What a file's name can stand for, and a move would lose. */
function derivedFromPath(fields: JsonObject): JsonObject {
  const names = ['id', 'slug', 'title', 'publishDate']
  return pickKeys(
    fields,
    Object.keys(fields).filter((key) => names.includes(key)),
  )
}

/** Gathers the documents that one write touches, and turns them into changes of files. */
export class ChangeSet {
  /** Of the documents whose text is to be replaced or removed. */
  readonly replacedIds: string[] = []
  /** Between the steps of a write, so that a text of megabytes lets requests through. */
  readonly pause = timeSlices()
  readonly #changes: SourceChange[] = []
  readonly #edits = new Map<string, { document: StoredDocument; edit: Edit }>()

  constructor(
    private readonly parts: { source: Source; work: DocumentWork },
    private readonly context: Omit<ReadContext, 'path'>,
  ) {}

  async create(path: string, fields: JsonObject, body: string): Promise<void> {
    const bytes = await this.parts.work
      .create(fields, body, { ...this.context, path })
      .catch(refuse)
    this.#changes.push({ path, bytes, replaces: null })
  }

  edit(document: StoredDocument, edit: Edit): void {
    this.replacedIds.push(document.id)
    const earlier = this.#edits.get(document.path)?.edit
    const fields = { ...earlier?.fields, ...edit.fields }
    this.#edits.set(document.path, { document, edit: { ...earlier, ...edit, fields } })
  }

  remove({ id, path, digest }: StoredDocument): void {
    this.replacedIds.push(id)
    this.#changes.push({ path, bytes: null, replaces: digest })
  }

  /** Writes a former file at `path`, as it was unless it moves or `changes` has something. */
  async putBack(
    former: { id: string; slug: string; path: string; bytes: Buffer },
    path: string,
    changes: JsonObject,
    replaces: string | null = null,
  ): Promise<void> {
    const { id, slug, bytes } = former
    const had = { ...(await this.read(bytes, former.path)).fields, id, slug }
    const fields = path === former.path ? changes : { ...derivedFromPath(had), ...changes }
    const edited = await this.#edited(bytes, { fields }, path)
    if (replaces !== null) this.replacedIds.push(id)
    this.#changes.push({ path, bytes: edited, replaces })
  }

  /** Throws if the file is no longer the one that the index has. */
  async bytesOf({ path, digest }: StoredDocument): Promise<Buffer> {
    const file = await this.parts.source.read(path)
    if (!file || digestOf(file.bytes) !== digest) throw new SourceChangedError(sitePathOf(path))
    return file.bytes
  }

  async read(bytes: Buffer, path: string): Promise<ParsedDocument> {
    try {
      return await this.parts.work.read(bytes, { ...this.context, path })
    } catch (error) {
      throw error instanceof UnreadableDocument ? new UnreadableTextError(error.message) : error
    }
  }

  /** An edit that changes nothing is left out. */
  async list(): Promise<SourceChange[]> {
    const changes = [...this.#changes]
    const updatedAt = new Date().toISOString()
    for (const { document, edit } of this.#edits.values()) {
      changes.push(...(await this.#apply(document, edit, updatedAt)))
    }
    return changes
  }

  async #apply(document: StoredDocument, edit: Edit, updatedAt: string): Promise<SourceChange[]> {
    const { path = document.path, body, base } = edit
    const keys = Object.keys(edit.fields)
    if (keys.length === 0 && body === undefined && !base) return []

    const current = await this.bytesOf(document)
    const rewrite = (fields: JsonObject) => this.#edited(base ?? current, { fields, body }, path)
    // A body can differ from the stored one in nothing but its line ends.
    if (keys.length === 0 && (await rewrite({})).equals(current)) return []

    // Writing down an id that the document already had is no change to its content.
    const isOnlyPinned = keys.join() === 'id' && !base
    const fields = isOnlyPinned ? edit.fields : { ...edit.fields, updatedAt }
    if (path === document.path)
      return [{ path, bytes: await rewrite(fields), replaces: document.digest }]

    return [
      {
        path,
        bytes: await rewrite({ ...derivedFromPath(document.fields), ...fields }),
        replaces: null,
      },
      { path: document.path, bytes: null, replaces: document.digest },
    ]
  }

  async #edited(bytes: Buffer, edit: DocumentEdit, path: string): Promise<Buffer> {
    await this.pause()
    return this.parts.work.edit(bytes, edit, { ...this.context, path }).catch(refuse)
  }
}

function refuse(error: unknown): never {
  if (!(error instanceof UnstorableDocument)) throw error
  throw onField(error.field ?? 'metadata', new InvalidDataError(), error.message)
}
