import type { JsonObject } from '../../schemas/json.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import { digestOf } from '../digest.js'
import {
  createDocument,
  type DocumentEdit,
  editDocument,
  type ReadContext,
  UnstorableDocument,
} from '../document/index.js'
import { InvalidDataError, onField } from '../errors.js'
import { sitePathOf, type Source, type SourceChange, SourceChangedError } from '../source/source.js'

interface Edit extends DocumentEdit {
  /** Where the file goes, if it moves. */
  path?: string
}

/** What a file's name can stand for, and a move would lose. */
const DERIVED_FROM_PATH = ['id', 'slug', 'title', 'publishDate']

/** Gathers the documents that one write touches, and turns them into changes of files. */
export class ChangeSet {
  readonly #changes: SourceChange[] = []
  readonly #edits = new Map<string, { document: StoredDocument; edit: Edit }>()

  constructor(
    private readonly source: Source,
    private readonly context: Omit<ReadContext, 'path'>,
  ) {}

  create(path: string, fields: JsonObject, body: string): void {
    const bytes = orRefuse(() => createDocument(fields, body, { ...this.context, path }))
    this.#changes.push({ path, bytes, replaces: null })
  }

  edit(document: StoredDocument, edit: Edit): void {
    const earlier = this.#edits.get(document.path)?.edit
    const fields = { ...earlier?.fields, ...edit.fields }
    this.#edits.set(document.path, { document, edit: { ...earlier, ...edit, fields } })
  }

  remove({ path, digest }: StoredDocument): void {
    this.#changes.push({ path, bytes: null, replaces: digest })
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
    const { path = document.path, body } = edit
    const keys = Object.keys(edit.fields)
    if (keys.length === 0 && body === undefined) return []

    const file = await this.source.read(document.path)
    if (!file || digestOf(file.bytes) !== document.digest) {
      throw new SourceChangedError(sitePathOf(document.path))
    }
    const rewrite = (fields: JsonObject) =>
      orRefuse(() => editDocument(file.bytes, { fields, body }, { ...this.context, path }))
    // A body can differ from the stored one in nothing but its line ends.
    if (keys.length === 0 && rewrite({}).equals(file.bytes)) return []

    // Writing down an id that the document already had is no change to its content.
    const isOnlyPinned = keys.join() === 'id'
    const fields = isOnlyPinned ? edit.fields : { ...edit.fields, updatedAt }
    if (path === document.path) return [{ path, bytes: rewrite(fields), replaces: document.digest }]

    const kept = Object.entries(document.fields).filter(([key]) => DERIVED_FROM_PATH.includes(key))
    return [
      { path, bytes: rewrite({ ...Object.fromEntries(kept), ...fields }), replaces: null },
      { path: document.path, bytes: null, replaces: document.digest },
    ]
  }
}

function orRefuse(write: () => Buffer): Buffer {
  try {
    return write()
  } catch (error) {
    if (!(error instanceof UnstorableDocument)) throw error
    throw onField(error.field ?? 'metadata', new InvalidDataError(), error.message)
  }
}
