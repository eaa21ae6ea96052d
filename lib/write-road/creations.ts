import { setTimeout as pause } from 'node:timers/promises'
import type { Actor } from '../../schemas/event.js'
import { addressIn } from '../collections.js'
import { mebibytes } from '../sizes.js'
import type { Proposal } from './proposal.js'
import type { Saved, Trip } from './trip.js'

export interface Creation {
  actor: Actor
  /** Runs under the lock, perhaps more than once. Throws to refuse. */
  propose: () => Promise<{ id: string; path: string; proposal: Proposal }>
}

interface Waiting extends Creation {
  resolve: (saved: Saved) => void
  reject: (error: unknown) => void
}

type Travel = (work: (trip: Trip) => Promise<void>) => Promise<void>

/** These bound how long one trip holds the lock. */
const MOST_IN_A_TRIP = 32
const MOST_TEXT = mebibytes(0.25)
const GATHERING_MS = 1

/**
 * New documents that wait for the lock together take one trip, and share its waits for the disk.
 * Each is judged against the site without the others, so those that bear on each other go apart.
 */
export class Creations {
  readonly #waiting = new Set<Waiting>()
  #isRunning = false

  constructor(private readonly travel: Travel) {}

  add(creation: Creation): Promise<Saved> {
    return new Promise((resolve, reject) => {
      this.#waiting.add({ ...creation, resolve, reject })
      if (!this.#isRunning) void this.#run()
    })
  }

  async #run(): Promise<void> {
    this.#isRunning = true
    while (this.#waiting.size > 0) {
      // The first is blamed if the trip fails before it has chosen anyone.
      let group = [...this.#waiting].slice(0, 1)
      try {
        await this.travel(async (trip) => {
          const staged = await this.#stage(trip)
          group = [...staged.keys()]
          await trip.commit({ isEachAlone: true })
          for (const [{ resolve }, id] of staged) resolve(await trip.saved(id))
        })
      } catch (error) {
        for (const { reject } of group) reject(error)
      }
      const hasCompany = this.#waiting.size > 1
      for (const each of group) this.#waiting.delete(each)
      // Callers that were just answered are often back with more. A lone one never waits.
      if (hasCompany) await pause(GATHERING_MS)
    }
    this.#isRunning = false
  }

  /** Resolves to those that go on this trip, with their ids. */
  async #stage(trip: Trip): Promise<Map<Waiting, string>> {
    const staged = new Map<Waiting, string>()
    const claimed = new Set<string>()
    let text = 0
    for (const creation of this.#waiting) {
      try {
        const { id, path, proposal } = await creation.propose()
        const { collection, slug, fields, body = '' } = proposal
        // A new page can give other pages their addresses. Some disks ignore letter case.
        const isPage = collection.kind === 'page'
        const claims = [
          path.toLowerCase(),
          `${collection.name} ${slug}`,
          addressIn(collection, slug) ?? path,
        ]
        if ((isPage && staged.size > 0) || claims.some((claim) => claimed.has(claim))) break

        await trip.changes.pause()
        await trip.changes.create(path, fields, body)
        trip.attribute(id, creation.actor)
        staged.set(creation, id)
        for (const claim of claims) claimed.add(claim)
        text += body.length
        if (isPage || staged.size === MOST_IN_A_TRIP || text > MOST_TEXT) break
      } catch (error) {
        this.#waiting.delete(creation)
        creation.reject(error)
      }
    }
    return staged
  }
}
