import { rm } from 'node:fs/promises'
import type { Connection } from './connection.js'

/** Whether an error says that a file is not, or is no longer, a sound database. */
export function isDamage(error: unknown): boolean {
  if (!(error instanceof Error) || 'statusCode' in error) return false
  const code = 'code' in error ? String(error.code) : ''
  // Damaged JSON is a plain error to SQLite, and libsql does not always give a code.
  const words =
    /image is malformed|malformed (JSON|database)|file is not a database|^fts5: (corrupt|missing)/
  return /^SQLITE_(CORRUPT|NOTADB)/.test(code) || words.test(error.message)
}

export const damaged = (finding?: string): Error =>
  Object.assign(new Error(finding), { code: 'SQLITE_CORRUPT' })

/** Reads every page of a table, or of all, and throws if one is damaged. */
export function checkPages(connection: Connection, table?: string): void {
  const [verdict] = connection.all<{ quick_check: string }>(`PRAGMA quick_check(${table ?? 1})`)
  if (verdict?.quick_check !== 'ok') throw damaged(verdict?.quick_check)
}

export async function deleteDatabase(file: string): Promise<void> {
  for (const suffix of ['', '-wal', '-shm', '-journal']) await rm(file + suffix, { force: true })
}
