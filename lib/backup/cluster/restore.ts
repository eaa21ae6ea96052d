import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { withLock } from '../../cluster/locks.js'
import { describeDatabase } from '../../cluster/postgres.js'
import { hasSite, makeSite, SETUP_LOCK } from '../../cluster/schemas.js'
import { type ClusterPlace, type Stores, withStores } from '../../cluster/site-access.js'
import { type Database, SCHEMA, stateIn } from '../../cluster/tables.js'
import { ensureStateFolder } from '../../disk/state-folder.js'
import { BackupArchive } from '../archive.js'
import { backUp } from '../backup.js'
import { counter, type Job } from '../job.js'
import { type LeftOut, type Restored, summaryOf } from '../manifest.js'
import { loadArchive } from './loading.js'

/** Puts an archive in the place of a cluster's site. Nodes that are running follow. */
export function restoreCluster(job: Job, place: ClusterPlace): Promise<Restored> {
  return withStores(place, (stores) =>
    withLock(stores.database, SETUP_LOCK, async () => {
      await stores.objects.probe()
      const name = describeDatabase(place.databaseUrl)
      if (!job.force && (await isInUse(stores.database))) {
        throw new Error(`${name} holds a site, and only --force replaces it`)
      }
      return { ...(await replaceSite(job, stores)), dir: name }
    }),
  )
}

/** Makes the site in a folder that of an empty cluster, and leaves the folder as it is. */
export async function copyFolderIn(
  { dir, stateDir }: ClusterPlace,
  stores: Stores,
): Promise<LeftOut[]> {
  await ensureStateFolder(stateDir)
  const job = { site: { dir, stateDir }, file: join(stateDir, 'cache/moving.zip'), force: true }
  try {
    await backUp(job)
    return (await replaceSite(job, stores)).leftOut
  } finally {
    await rm(job.file, { force: true })
  }
}

async function replaceSite(job: Job, { database, objects }: Stores) {
  const archive = await BackupArchive.open(job.file, job.signal)
  try {
    const summary = summaryOf(job.file, archive.manifest)
    const onEntry = counter(job, 'unpacking', archive.entryCount)
    const keptAside = await makeSite(database, objects, async (staged) => {
      const leftOut = await loadArchive({ archive, staged, objects, dir: job.site.dir, onEntry })
      summary.leftOut = [...summary.leftOut, ...leftOut]
      job.signal?.throwIfAborted()
    })
    return { ...summary, keptAside }
  } finally {
    archive.close()
  }
}

/** A node that was started on nothing has made a site with nothing in it. */
async function isInUse(database: Database): Promise<boolean> {
  if (!(await hasSite(database))) return false
  const site = database.withSchema(SCHEMA)
  const queries = [
    site.selectFrom('store_files').select('path').limit(1),
    site.selectFrom('store_blobs').select('path').limit(1),
    stateIn(site).selectFrom('events').select('number').limit(1),
    stateIn(site).selectFrom('users').select('id').limit(1),
  ]
  for (const query of queries) if (await query.executeTakeFirst()) return true
  return false
}
