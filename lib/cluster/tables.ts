import type { Generated, Kysely, Selectable } from 'kysely'
import type { State } from '../state/tables.js'

/** Holds every table of the site, so that the database can have other uses too. */
export const SCHEMA = 'aerie'

/** The tables that are not State's start with this. */
export const STORE_PREFIX = 'store_'

export type LogName = 'files' | 'blobs'

/** What a backup keeps of a file besides its bytes. */
interface FileFacts {
  path: string
  size: number
  modified_us: number
  mode: Generated<number>
}

export interface StoreTables {
  /** One row. The keys of the site's objects start with its id, and a restore gives a new one. */
  store_site: { id: string }
  /** The Source. */
  store_files: FileFacts & { digest: string; bytes: Buffer }
  /** The Blobs. Each has either its `bytes`, or the key of an `object` that never changes. */
  store_blobs: FileFacts & { object: string | null; bytes: Buffer | null }
  /** The number of the last change in each log. */
  store_heads: { log: LogName; number: number }
  /** The last change of each path, removed ones too. */
  store_changes: { log: LogName; path: string; number: number }
  /** Objects that no blob has, to be deleted when due. */
  store_garbage: { object: string; due_us: number }
}

export type BlobRow = Omit<Selectable<StoreTables['store_blobs']>, 'mode'>

/** A transaction is a `Database` too. */
export type Database = Kysely<StoreTables>

/** State's tables are in the same schema. */
export const stateIn = (database: Database): State => database as unknown as State
