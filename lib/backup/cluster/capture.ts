import { GARBAGE_LOCK } from '../../cluster/blob-changes.js'
import { besideLocks, takeLock } from '../../cluster/locks.js'
import type { Objects } from '../../cluster/objects/objects.js'
import { startSnapshot } from '../../cluster/postgres.js'
import { hasSite } from '../../cluster/schemas.js'
import { type ClusterPlace, NO_SITE, withStores } from '../../cluster/site-access.js'
import { type Database, SCHEMA, stateIn } from '../../cluster/tables.js'
import { sitePathOf } from '../../source/source.js'
import { wasServed } from '../../state/facts.js'
import type { Contents, PackedFile } from '../packing.js'
import { archivePathOfBlob } from './places.js'
import { stateRowsIn } from './state-rows.js'

/**
 * Runs `use` on one moment of a cluster. Nothing pauses: rows come from a snapshot, and the objects
 * that it names are not deleted meanwhile.
 */
export function withClusterContents<Result>(
  place: ClusterPlace,
  use: (contents: Contents) => Promise<Result>,
): Promise<Result> {
  return withStores(place, ({ database, objects }) =>
    besideLocks(database, async (holder) => {
      await takeLock(holder, GARBAGE_LOCK, true)
      if (!(await hasSite(database))) throw new Error(NO_SITE)
      const snapshot = await startSnapshot(database.withSchema(SCHEMA))
      try {
        return await use({
          createdAt: new Date().toISOString(),
          wasServed: await wasServed(stateIn(snapshot)),
          state: await stateRowsIn(snapshot),
          files: [...(await filesIn(snapshot)), ...(await blobsIn(snapshot, objects))],
          leftOut: [],
        })
      } finally {
        await snapshot.rollback().execute()
      }
    }),
  )
}

const FACTS = ['path', 'mode', 'modified_us as modifiedUs'] as const

async function* bytesOf(snapshot: Database, table: 'store_files' | 'store_blobs', path: string) {
  const row = snapshot.selectFrom(table).select('bytes').where('path', '=', path)
  yield (await row.executeTakeFirstOrThrow()).bytes ?? Buffer.alloc(0)
}

async function filesIn(snapshot: Database): Promise<PackedFile[]> {
  const rows = await snapshot.selectFrom('store_files').select(FACTS).execute()
  return rows.map(({ path, ...facts }) => ({
    ...{ ...facts, path: sitePathOf(path) },
    read: () => bytesOf(snapshot, 'store_files', path),
  }))
}

async function blobsIn(snapshot: Database, objects: Objects): Promise<PackedFile[]> {
  async function* read(path: string, object: string): AsyncIterable<Uint8Array> {
    const stream = await objects.get(object)
    if (!stream) throw new Error(`${archivePathOfBlob(path)} is missing from ${objects.location}`)
    yield* stream
  }
  const rows = await snapshot.selectFrom('store_blobs').select(FACTS).select('object').execute()
  return rows.map(({ path, object, ...facts }) => ({
    ...{ ...facts, path: archivePathOfBlob(path) },
    read: () => (object === null ? bytesOf(snapshot, 'store_blobs', path) : read(path, object)),
  }))
}
