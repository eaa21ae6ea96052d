// An object is written before the row that names it and deleted after, so a crash leaves at most
// an object too many. Each such object is listed as garbage, and a sweep takes it away.
import { posix } from 'node:path'
import { type RawBuilder, sql } from 'kysely'
import { newId } from '../accounts/secrets.js'
import { inParallel } from '../disk/parallel.js'
import { SIDECAR_SUFFIX } from '../media/names.js'
import { kibibytes } from '../sizes.js'
import { beginChange, notePaths, type Position } from './change-log.js'
import { isAnyOf, NOW_US } from './fragments.js'
import { besideLocks, tryLock } from './locks.js'
import type { Objects } from './objects/objects.js'
import type { BlobRow, Database } from './tables.js'

export type NewBlob = Omit<BlobRow, 'modified_us'>

/** A backup shares this lock, and so finds every object of its moment. */
export const GARBAGE_LOCK = 'garbage'

/** For an upload to be completed, and for nodes and downloads to let go of a former object. */
const GRACE_SECONDS = { unfinished: 86_400, replaced: 600 }
const MOST_IN_A_ROW = kibibytes(256)
const ROWS_AT_ONCE = 200

const dueIn = (seconds: number) => sql<number>`${NOW_US} + ${seconds * 1e6}`

/** What a node needs in order to read the site stays in the database, where it is always at hand. */
const belongsInRow = (path: string) =>
  path.startsWith('collections/') || path.endsWith(SIDECAR_SUFFIX)

/** Stores the bytes of a blob. Until its row is stored too, they are garbage. */
export async function prepareBlob(
  database: Database,
  objects: Objects,
  path: string,
  content: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<NewBlob> {
  let size = 0
  async function* counted() {
    for await (const chunk of content) {
      size += chunk.length
      yield chunk
    }
  }
  const [chunks, first] = [counted(), [] as Uint8Array[]]
  async function* all() {
    yield* first
    yield* chunks
  }
  try {
    while (belongsInRow(path) && size <= MOST_IN_A_ROW) {
      const next = await chunks.next()
      if (next.done) return { path, size, object: null, bytes: Buffer.concat(first) }
      first.push(next.value)
    }
    const object = await reserveKey(database, path)
    await objects.put(object, all())
    return { path, size, object, bytes: null }
  } finally {
    await chunks.return()
  }
}

/** The file's name is there for whoever looks into the store. */
async function reserveKey(database: Database, path: string): Promise<string> {
  const name = posix.basename(path).replace(/[^\w.-]+/g, '_')
  const rest = `/${path.slice(0, path.indexOf('/'))}/${newId()}-${name.slice(-100)}`
  const row = database
    .selectFrom('store_site')
    .select([sql<string>`id || ${rest}`.as('object'), dueIn(GRACE_SECONDS.unfinished).as('due_us')])
  const insert = database.insertInto('store_garbage').columns(['object', 'due_us']).expression(row)
  return (await insert.returning('object').executeTakeFirstOrThrow()).object
}

/** Puts `blobs` in the place of those that `replaced` picks, in one transaction. */
export function replaceBlobs(
  database: Database,
  replaced: RawBuilder<boolean>,
  blobs: NewBlob[],
): Promise<Position> {
  return database.transaction().execute(async (transaction) => {
    const head = await beginChange(transaction, 'blobs')
    if (!head) throw new Error('The log of the blobs has no head')
    const former = await transaction
      .deleteFrom('store_blobs')
      .where(replaced)
      .returning(['path', 'object', 'modified_us'])
      .execute()

    // Versions are told apart by size and millisecond.
    const earliest = former.reduce((time, row) => Math.max(time, row.modified_us + 1000), 0)
    const modified_us = sql<number>`greatest(${NOW_US}, ${earliest})`
    for (let start = 0; start < blobs.length; start += ROWS_AT_ONCE) {
      const rows = blobs
        .slice(start, start + ROWS_AT_ONCE)
        .map((blob) => ({ ...blob, modified_us }))
      await transaction.insertInto('store_blobs').values(rows).execute()
    }
    await keepObjects(transaction, objectsOf(blobs))
    await discardObjects(transaction, objectsOf(former))
    const paths = [...former, ...blobs].map(({ path }) => path)
    await notePaths(transaction, 'blobs', head, paths)
    return head
  })
}

const objectsOf = (rows: Pick<BlobRow, 'object'>[]) => rows.flatMap(({ object }) => object ?? [])

/** Fails if a reservation has gone, as after a restore, since the object may then be gone too. */
async function keepObjects(transaction: Database, keys: string[]): Promise<void> {
  if (keys.length === 0) return
  const reserved = transaction.deleteFrom('store_garbage').where(isAnyOf('object', keys))
  const { numDeletedRows } = await reserved.executeTakeFirstOrThrow()
  if (numDeletedRows < keys.length) throw new Error('An upload was given up before it was whole')
}

async function discardObjects(transaction: Database, keys: string[]): Promise<void> {
  if (keys.length === 0) return
  await transaction
    .insertInto('store_garbage')
    .columns(['object', 'due_us'])
    .expression(sql`select unnest(${keys}::text[]), ${dueIn(GRACE_SECONDS.replaced)}`)
    .execute()
}

/** Does nothing during a backup, or while another node sweeps. */
export function sweepGarbage(database: Database, objects: Objects): Promise<void> {
  return besideLocks(database, async (holder) => {
    if (await tryLock(holder, GARBAGE_LOCK)) await deleteGarbage(database, objects, NOW_US)
  })
}

export async function deleteGarbage(
  database: Database,
  objects: Objects,
  dueBy: RawBuilder<number> | number,
): Promise<void> {
  const due = database.selectFrom('store_garbage').select('object').where('due_us', '<=', dueBy)
  for (;;) {
    const keys = objectsOf(await due.limit(ROWS_AT_ONCE).execute())
    if (keys.length === 0) return
    await inParallel(keys, (key) => objects.delete(key))
    await database.deleteFrom('store_garbage').where(isAnyOf('object', keys)).execute()
  }
}
