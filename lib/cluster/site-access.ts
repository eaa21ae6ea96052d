import type { Config } from '../config/index.js'
import { messageOf, StoreAwayError } from '../errors.js'
import { NewerStateError } from '../state/migrate.js'
import { type Objects, openObjects } from './objects/objects.js'
import { connect, describeDatabase, FOR_WHOLE_SITES } from './postgres.js'
import type { Database } from './tables.js'

export type ClusterPlace = Pick<Config, 'dir' | 'stateDir' | 's3'> & { databaseUrl: string }

export interface Stores {
  /** With no schema chosen. */
  database: Database
  objects: Objects
}

export const NO_SITE =
  'the database holds no site yet: make one with "aerie serve" or "aerie restore"'

/** Runs work on a whole site, however long that takes. A failure names the store, for an operator. */
export async function withStores<Result>(
  place: ClusterPlace,
  work: (stores: Stores) => Promise<Result>,
): Promise<Result> {
  const objects = await openObjects(place)
  const database = connect(place.databaseUrl, FOR_WHOLE_SITES)
  try {
    return await work({ database, objects })
  } catch (error) {
    const ownName = describeDatabase(place.databaseUrl)
    if (error instanceof NewerStateError) {
      throw new Error(`${ownName} was written by a newer Aerie, so upgrade first`, { cause: error })
    }
    if (!(error instanceof StoreAwayError)) throw error
    const name = error.message.includes('database') ? ownName : objects.location
    throw new Error(`${name} cannot be used (${describeCause(error.cause)})`, { cause: error })
  } finally {
    objects.close()
    await database.destroy()
  }
}

/** A host with several addresses fails with one error for each, and no message of its own. */
const describeCause = (cause: unknown): string =>
  messageOf(cause instanceof AggregateError ? cause.errors[0] : cause)
