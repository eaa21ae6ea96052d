import { posix } from 'node:path'
import type { JsonObject } from '../../schemas/json.js'
import type { MediaType } from '../../schemas/media.js'
import { diskFaultOf } from '../disk/faults.js'
import { fold } from '../search/words.js'
import type { Connection, SqlValue } from '../sqlite/connection.js'
import type { IndexedEntry, MediaEntry } from './entry.js'
import type { ImageFacts } from './formats/index.js'
import { idFromPath, idInName, mediaTypeOf, urlOf } from './names.js'
import { textsIn } from './sidecar.js'
import { stampOf } from './uploads-folder.js'

export const SORT_FIELDS = ['filename', 'createdAt', 'size'] as const

export interface MediaQuery {
  type: MediaType
  search?: string
  sort?: { field: (typeof SORT_FIELDS)[number]; isDescending: boolean }
  limit?: number
  offset?: number
}

/** What is worked out from a file's bytes when it is first needed, and kept until they change. */
export type Finding = 'digest' | 'edits'

interface Row {
  id: string
  path: string
  size: number
  modifiedAt: number
  sidecarStamp: string | null
  sidecarDamage: string | null
  fields: string
  image: string | null
}

const PAGE_ROWS = 200

/** The id in a name counts only while no other file has it, so it is settled when it is read. */
const SELECT = `
  SELECT path, size, modifiedAt, sidecarStamp, sidecarDamage, fields, image,
    CASE WHEN idInName IS NULL OR EXISTS (
      SELECT 1 FROM files other WHERE other.path != files.path
        AND (other.idInName = files.idInName OR other.idFromPath = files.idInName)
    ) THEN idFromPath ELSE idInName END AS id
  FROM files`

const HAS_EVERY_WORD = 'NOT EXISTS (SELECT 1 FROM json_each(?) WHERE instr(words, value) = 0)'

/** The stored files, for synchronous look-ups. */
export class MediaIndex {
  constructor(private readonly database: Connection) {}

  byId(id: string): IndexedEntry | undefined {
    return this.#first('(idInName = ? OR idFromPath = ?) AND id = ?', [id, id, id])
  }

  byPath(path: string): IndexedEntry | undefined {
    return this.#first('path = ?', [path])
  }

  byUrl(url: string): IndexedEntry | undefined {
    return this.#first('url = ? ORDER BY path', [url.normalize('NFC')])
  }

  ofSize(size: number): IndexedEntry[] {
    return this.#select('size = ? ORDER BY modifiedAt, path', [size])
  }

  withDamagedSidecar(): IndexedEntry[] {
    return this.#select('sidecarDamage IS NOT NULL', [])
  }

  /** By url, a page at a time, so that the index may change meanwhile. */
  *all(): Generator<IndexedEntry> {
    for (let after = ''; ;) {
      const page = this.#select(`url > ? ORDER BY url LIMIT ${PAGE_ROWS}`, [after])
      const last = page.at(-1)
      if (!last) return
      yield* page
      after = urlOf(last.path)
    }
  }

  list({ type, search = '', sort, limit = -1, offset = 0 }: MediaQuery) {
    const words = fold(search.toWellFormed()).match(/[^\s\0]+/g)
    const condition = words ? `type = ? AND ${HAS_EVERY_WORD}` : 'type = ?'
    const values = words ? [type, JSON.stringify(words)] : [type]
    const counting = `SELECT count(*) AS total FROM files WHERE ${condition}`
    const direction = sort?.isDescending ? 'DESC' : 'ASC'
    const order = `${sort?.field ?? 'filename'} ${direction}, url ${direction}`
    const paging = [BigInt(limit), BigInt(offset)]
    return {
      entries: this.#select(`${condition} ORDER BY ${order} LIMIT ? OFFSET ?`, [
        ...values,
        ...paging,
      ]),
      total: this.database.get<{ total: number }>(counting, values)?.total ?? 0,
    }
  }

  put(entry: MediaEntry): void {
    const { path, fields, image } = entry
    const url = urlOf(path)
    const row = {
      path,
      url,
      filename: posix.basename(url),
      type: mediaTypeOf(path),
      idInName: idInName(path) ?? null,
      idFromPath: idFromPath(path),
      size: entry.size,
      createdAt:
        typeof fields.createdAt === 'string'
          ? Date.parse(fields.createdAt)
          : entry.modifiedAt.getTime(),
      modifiedAt: entry.modifiedAt.getTime(),
      stamp: stampOf(entry),
      sidecarStamp: entry.sidecarStamp ?? null,
      sidecarDamage: entry.sidecarDamage?.replaceAll('\0', ' ').toWellFormed() ?? null,
      words: wordsOf(entry),
      fields: JSON.stringify(fields),
      image: image ? JSON.stringify(image) : null,
    }
    const columns = Object.keys(row)
    const upsert = `
      INSERT INTO files (${columns.join()}) VALUES (${columns.map(() => '?').join()})
      ON CONFLICT (path) DO UPDATE SET ${columns.map((name) => `${name} = excluded.${name}`).join()},
        digest = iif(stamp = excluded.stamp, digest, NULL),
        edits = iif(stamp = excluded.stamp, edits, NULL)`
    this.database.prepare(upsert).run(Object.values(row))
  }

  remove(path: string): void {
    this.database.prepare('DELETE FROM files WHERE path = ?').run([path])
  }

  recall(entry: MediaEntry, finding: Finding): string | undefined {
    const sql = `SELECT ${finding} AS value FROM files WHERE path = ? AND stamp = ?`
    const row = this.database.get<{ value: string | null }>(sql, [entry.path, stampOf(entry)])
    return row?.value ?? undefined
  }

  /** On a full disk it is worked out again the next time. */
  remember(entry: MediaEntry, finding: Finding, value: string): void {
    const sql = `UPDATE files SET ${finding} = ? WHERE path = ? AND stamp = ?`
    try {
      this.database.prepare(sql).run([value, entry.path, stampOf(entry)])
    } catch (error) {
      if (diskFaultOf(error) === undefined) throw error
    }
  }

  #select(condition: string, values: SqlValue[]): IndexedEntry[] {
    return this.database.all<Row>(`${SELECT} WHERE ${condition}`, values).map(entryOf)
  }

  #first(condition: string, values: SqlValue[]): IndexedEntry | undefined {
    const row = this.database.get<Row>(`${SELECT} WHERE ${condition}`, values)
    return row && entryOf(row)
  }
}

function entryOf(row: Row): IndexedEntry {
  return {
    id: row.id,
    path: row.path,
    size: row.size,
    modifiedAt: new Date(row.modifiedAt),
    sidecarStamp: row.sidecarStamp ?? undefined,
    sidecarDamage: row.sidecarDamage ?? undefined,
    fields: JSON.parse(row.fields) as JsonObject,
    image: row.image === null ? undefined : (JSON.parse(row.image) as ImageFacts),
  }
}

/** The folder that every file of a type is in would match every search, so it is left out. */
function wordsOf({ path, fields }: MediaEntry): string {
  const texts = [path.slice(path.indexOf('/') + 1), ...textsIn(fields)]
  return fold(texts.join(' ').replaceAll('\0', ' ').toWellFormed())
}
