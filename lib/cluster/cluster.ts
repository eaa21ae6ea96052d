import type { Blobs } from '../blobs/blobs.js'
import { DECLARATIONS } from '../declarations/declarations.js'
import type { Log } from '../log.js'
import { Outage } from '../outage.js'
import { SharedRun } from '../shared-run.js'
import type { Source } from '../source/source.js'
import { startSweeping } from '../state/sweeper.js'
import type { State } from '../state/tables.js'
import { sweepGarbage } from './blob-changes.js'
import { type Heads, readHeads } from './change-log.js'
import { ClusterBlobs } from './cluster-blobs.js'
import { ClusterSource } from './cluster-source.js'
import { listen } from './listener.js'
import { type Objects, openObjects } from './objects/objects.js'
import { connect, FOR_REQUESTS } from './postgres.js'
import { setUp, type SetupOptions } from './setup.js'
import type { ClusterPlace } from './site-access.js'
import { type Database, SCHEMA, stateIn } from './tables.js'

export interface ClusterOptions extends SetupOptions {
  maxFileBytes: number
  log: Log
}

/** Short enough that a change shows within a second where `LISTEN` does not work. */
const POLL_MS = 400

/** One process's way to the stores of a site that lives in PostgreSQL. */
export class Cluster {
  readonly state: State
  readonly #source: ClusterSource
  readonly #blobs: ClusterBlobs
  readonly #looks = new SharedRun(() => readHeads(this.database))
  readonly #rounds = new SharedRun(() => this.#makeRound())
  readonly #stops: (() => Promise<void> | void)[] = []
  readonly #outage: Outage

  private constructor(
    private readonly place: ClusterPlace,
    private readonly options: ClusterOptions,
    private readonly database: Database,
    private readonly objects: Objects,
    heads: Heads,
  ) {
    const { maxFileBytes, readOnly = false, log } = options
    this.state = stateIn(database)
    this.#outage = new Outage(log, {
      began: 'This node cannot follow the cluster, and keeps trying',
      ended: 'This node follows the cluster again',
    })
    this.#blobs = new ClusterBlobs(database, objects, log)
    const beforeWrite = async ({ blobs }: Heads) => {
      await this.#blobs.catalog.catchUpTo(blobs)
      await this.#blobs.watchers.settled(DECLARATIONS)
    }
    this.#source = new ClusterSource({ database, maxFileBytes, readOnly, beforeWrite }, heads.files)
  }

  static async open(place: ClusterPlace, options: ClusterOptions): Promise<Cluster> {
    await setUp(place, options)
    const objects = await openObjects(place)
    const database = connect(place.databaseUrl, FOR_REQUESTS).withSchema(SCHEMA)
    try {
      const heads = await readHeads(database)
      const cluster = new Cluster(place, options, database, objects, heads)
      await cluster.#blobs.catalog.catchUpTo(heads.blobs)
      return cluster
    } catch (error) {
      objects.close()
      await database.destroy()
      throw error
    }
  }

  get source(): Source {
    return this.#source
  }

  get blobs(): Blobs {
    return this.#blobs
  }

  /** Resolves once this node shows every write that any node had made before the call. */
  async catchUp(): Promise<void> {
    const heads = await this.#looks.run()
    await this.#blobs.catalog.catchUpTo(heads.blobs)
    await this.#source.catchUpTo(heads.files)
    await this.#blobs.watchers.settled()
  }

  /** Catches up now, and from then on unasked. */
  async follow(): Promise<void> {
    const wake = () => void this.#rounds.run()
    const poll = setInterval(wake, POLL_MS).unref()
    this.#stops.push(() => clearInterval(poll), listen(this.place.databaseUrl, wake))
    await this.#rounds.run()
    this.#stops.push(
      await startSweeping(
        () => sweepGarbage(this.database, this.objects),
        (err) => this.options.log.error({ err }, 'Replaced files could not be deleted'),
      ),
    )
  }

  async close(): Promise<void> {
    for (const stop of this.#stops.splice(0)) await stop()
    await this.#rounds.pending
    await this.#source.close()
    await this.#blobs.catalog.close()
    this.objects.close()
    await this.database.destroy()
  }

  #makeRound(): Promise<void> {
    return this.catchUp().then(
      () => this.#outage.end(),
      (error: unknown) => this.#outage.begin(error),
    )
  }
}
