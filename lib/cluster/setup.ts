import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { messageOf } from '../errors.js'
import { withLock } from './locks.js'
import { hasSite, makeSite, migrateSite, SETUP_LOCK } from './schemas.js'
import { type ClusterPlace, NO_SITE, type Stores, withStores } from './site-access.js'
import { SCHEMA } from './tables.js'

export interface SetupOptions {
  /** Refuses a database that holds no site, and migrates none. */
  readOnly?: boolean
  announce: (news: string) => void
}

const SAMPLED_OBJECTS = 3

/** Sees to it that the database holds a site of this release. Those who come together take turns. */
export async function setUp(place: ClusterPlace, options: SetupOptions): Promise<void> {
  try {
    await withStores(place, async (stores) => {
      const { database, objects } = stores
      await objects.probe()
      if (options.readOnly && !(await hasSite(database))) throw new Error(NO_SITE)
      if (!options.readOnly)
        await withLock(database, SETUP_LOCK, () => prepare(place, stores, options))
      await checkObjects(stores)
    })
  } catch (cause) {
    throw new Error(`Cannot open the cluster: ${messageOf(cause).replace(/\.$/, '')}.`, { cause })
  }
}

async function prepare(place: ClusterPlace, stores: Stores, { announce }: SetupOptions) {
  const { database, objects } = stores
  if (await hasSite(database)) return migrateSite(database)
  if (!existsSync(join(place.dir, 'content'))) {
    await makeSite(database, objects)
    return
  }

  const { copyFolderIn } = await import('../backup/cluster/restore.js')
  for (const { path, reason } of await copyFolderIn(place, stores)) {
    announce(`Left out: ${path} ${reason}.`)
  }
  announce(
    `Copied the site in ${place.dir} into the empty database. Its content/ is not read again.`,
  )
}

/** A node with another bucket, or a disk of its own, would scatter the site's uploads. */
async function checkObjects({ database, objects }: Stores): Promise<void> {
  const blobs = database.withSchema(SCHEMA).selectFrom('store_blobs').select('object')
  const sample = await blobs.where('object', 'is not', null).limit(SAMPLED_OBJECTS).execute()
  for (const { object } of sample) {
    if ((await objects.get(object ?? ''))?.destroy()) return
  }
  if (sample.length === 0) return
  throw new Error(
    `the site's uploads and themes are not in ${objects.location}. ` +
      'Every node needs the same AERIE_S3_URL, or the same volume at content/uploads',
  )
}
