// The archive's format. docs/backup.md describes it, and every later release must read it.
import { type Static, Type } from 'typebox'

/** Goes up only with a change that an earlier release would misread. New keys need no new one. */
export const FORMAT_VERSION = 1
export const FORMAT = 'aerie-backup'
export const MANIFEST = 'manifest.json'

const fingerprint = {
  size: Type.Integer({ minimum: 0 }),
  sha256: Type.String({ pattern: '^[0-9a-f]{64}$' }),
}

const FileRecord = Type.Object({
  path: Type.String(),
  ...fingerprint,
  /** Unix microseconds. A zip's own times are too coarse, and end in 2038. */
  modifiedUs: Type.Number(),
  mode: Type.Integer({ minimum: 0, maximum: 0o777 }),
})

const TableRecord = Type.Object({
  name: Type.String(),
  rows: Type.Integer({ minimum: 0 }),
  ...fingerprint,
})

const LeftOut = Type.Object({
  path: Type.String(),
  level: Type.Enum(['error', 'warning']),
  reason: Type.String(),
})

export const Manifest = Type.Object({
  format: Type.Literal(FORMAT),
  version: Type.Literal(FORMAT_VERSION),
  aerie: Type.String(),
  createdAt: Type.String(),
  /** A folder from Aether reads differently until a server has run on it. */
  wasServed: Type.Boolean(),
  /** A table comes after those that it refers to. */
  state: Type.Union([
    Type.Null(),
    Type.Object({ migration: Type.String(), tables: Type.Array(TableRecord) }),
  ]),
  leftOut: Type.Array(LeftOut),
  files: Type.Array(FileRecord),
})

export type Manifest = Static<typeof Manifest>
export type FileRecord = Static<typeof FileRecord>
export type TableRecord = Static<typeof TableRecord>
export type LeftOut = Static<typeof LeftOut>

/** Zip tools take `\` for `/`, so a private-use character stands in for it. */
export const entryOfFile = (path: string): string => path.replaceAll('\\', '\uF05C')
export const entryOfTable = (name: string): string => `state/${encodeURIComponent(name)}.jsonl`

/** What both commands report about an archive. */
export interface Summary {
  file: string
  createdAt: string
  files: number
  /** Of the files, unpacked. */
  bytes: number
  rows: number
  leftOut: LeftOut[]
}

export interface Restored extends Summary {
  /** The site's folder, or else its database. */
  dir: string
  /** Where what the restore replaced is kept. */
  keptAside: string[]
}

export function summaryOf(file: string, { createdAt, files, state, leftOut }: Manifest): Summary {
  const bytes = files.reduce((sum, { size }) => sum + size, 0)
  const rows = state?.tables.reduce((sum, table) => sum + table.rows, 0) ?? 0
  return { file, createdAt, files: files.length, bytes, rows, leftOut }
}
