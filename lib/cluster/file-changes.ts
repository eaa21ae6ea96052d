import createError from '@fastify/error'
import { digestOf } from '../digest.js'
import { sitePathOf, type SourceChange, SourceChangedError } from '../source/source.js'
import { beginChange, notePaths, type Position } from './change-log.js'
import { isAnyOf, NOW_US } from './fragments.js'
import type { Database } from './tables.js'

const FILES_PER_INSERT = 100

const OvertakenError = createError<[]>(
  'AERIE_WRITE_OVERTAKEN',
  'This node lost its turn to write, so nothing was saved. Try again.',
  503,
)

/**
 * Stores changes in one transaction, but only if nothing has changed since `after`. A node that has
 * lost the write lock unawares therefore cannot write what it judged against an older site.
 */
export function commitChanges(
  database: Database,
  changes: SourceChange[],
  after: Position,
): Promise<Position> {
  return database.transaction().execute(async (transaction) => {
    const head = await beginChange(transaction, 'files', after)
    if (!head) throw new OvertakenError()
    const paths = changes.map(({ path }) => path)
    const replaced = await transaction
      .deleteFrom('store_files')
      .where(isAnyOf('path', paths))
      .returning(['path', 'digest', 'mode'])
      .execute()
    const before = new Map(replaced.map((row) => [row.path, row]))
    const stale = changes.find(
      ({ path, replaces }) => replaces !== (before.get(path)?.digest ?? null),
    )
    if (stale) throw new SourceChangedError(sitePathOf(stale.path))

    const rows = changes.flatMap(({ path, bytes }) =>
      bytes ? { ...columnsOf(path, bytes), modified_us: NOW_US, mode: before.get(path)?.mode } : [],
    )
    while (rows.length > 0) {
      await transaction.insertInto('store_files').values(rows.splice(0, FILES_PER_INSERT)).execute()
    }
    await notePaths(transaction, 'files', head, paths)
    return head
  })
}

export function columnsOf(path: string, bytes: Buffer) {
  return { path, bytes, size: bytes.length, digest: digestOf(bytes) }
}
