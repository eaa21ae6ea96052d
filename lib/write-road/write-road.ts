import type { JsonObject } from '../../schemas/json.js'
import { addressIn, type Collection } from '../collections.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import { PLUGIN } from '../events/actors.js'
import { SourceChangedError } from '../source/source.js'
import { timeSlices } from '../time-slices.js'
import { Creations } from './creations.js'
import { freePath } from './file-names.js'
import { keepFormerAddress, releaseFormerAddresses } from './former-addresses.js'
import {
  type Draft,
  normalise,
  type Proposal,
  proposeCreation,
  proposeUpdate,
  type Sent,
} from './proposal.js'
import { bringBack, type Earlier, type Revival, standingOver, takeBackText } from './restoring.js'
import {
  checkAddressIsFree,
  checkIdentity,
  checkNesting,
  checkSlugIsFree,
  checkTypes,
} from './rules.js'
import { type Cause, type Saved, Trip, type Witness, type WriteRoadParts } from './trip.js'

/** How a document's write moves it on the site, and takes others along. */
export interface Move {
  address: string | null
  followers: { document: StoredDocument; address: string | null; changes: JsonObject }[]
}

/** How the documents of a collection relate to each other. */
export interface Structure {
  /** Throws to refuse a write. */
  check(proposal: Proposal): void
  moveOf(proposal: Proposal): Move
}

export interface WriteOptions extends Partial<Cause> {
  /** The digests of the versions that the caller started from. Absent: any version will do. */
  startedFrom?: string[]
  /** May change a valid draft, outside the write lock. Its result is judged again. */
  revise?: (draft: Draft) => Promise<Draft>
}

export interface RestoreOptions extends WriteOptions {
  /** What the document was before its file, which has this digest, became unreadable. */
  lastReadable: (digest: string) => Promise<Earlier | undefined>
}

/** What is to change in one document of several. */
export interface Amendment {
  document: StoredDocument
  draft: Draft
}

const ATTEMPTS = 3

/**
 * The one way that documents change: take the lock, catch up with the source, check the rules,
 * write. The source's followers then update the index, and the witness records the revision.
 */
export class WriteRoad {
  readonly #structures = new Map<string, Structure>()
  #witness: Witness = (_ids, _causeOf, commit) => commit()
  readonly #creations = new Creations((work) => this.#travel({}, work))
  #lastId = 0

  constructor(private readonly parts: WriteRoadParts) {}

  setStructure({ name }: Collection, structure: Structure): void {
    this.#structures.set(name, structure)
  }

  setWitness(witness: Witness): void {
    this.#witness = witness
  }

  async create(
    collection: Collection,
    draft: Draft,
    options: Pick<WriteOptions, 'actor' | 'revise'> & { author: string },
  ): Promise<Saved> {
    const { author, actor = PLUGIN, revise } = options
    const propose = async (draft: Draft) => {
      const stamp = { id: this.#nextId(), author, now: new Date().toISOString() }
      const proposal = await this.#judged(draft, (sent) => proposeCreation(collection, sent, stamp))
      return { id: stamp.id, proposal }
    }
    if (revise) {
      await this.#travel(options, () => propose(draft))
      draft = await revise(draft)
    }
    return this.#creations.add({
      actor,
      propose: async () => {
        const { id, proposal } = await propose(draft)
        return { id, proposal, path: await this.#pathFor(proposal) }
      },
    })
  }

  async update(
    collection: Collection,
    id: string,
    draft: Draft,
    options: WriteOptions = {},
  ): Promise<Saved> {
    const { startedFrom, revise } = options
    const propose = async (trip: Trip, sent: Draft) => {
      const before = await trip.current(collection, id, startedFrom)
      return { before, proposal: await this.#proposeUpdate(before, sent) }
    }
    if (revise) {
      await this.#travel(options, (trip) => propose(trip, draft))
      draft = await revise(draft)
    }
    return this.#travel(options, async (trip) => {
      const { before, proposal } = await propose(trip, draft)
      await this.#stage(trip, before, proposal)
      await trip.commit()
      return trip.saved(id)
    })
  }

  /**
   * Changes several documents, all or none, in ways that move none of them. `choose` runs under
   * the lock. Resolves to how many files changed.
   */
  updateAll(choose: () => Promise<Amendment[]>, cause: Partial<Cause> = {}): Promise<number> {
    return this.#travel(cause, async (trip) => {
      for (const { document, draft } of await choose()) {
        await trip.changes.pause()
        const { changes: fields, body } = await this.#proposeUpdate(document, draft)
        trip.changes.edit(document, { fields, body })
      }
      return trip.commit()
    })
  }

  /**
   * Changes a document and others with it, all or none. `makePlan` runs under the lock. At most one
   * of its amendments may move a document, since each is judged against the site as it is now.
   */
  updateAround<Plan extends { amendments: Amendment[] }>(
    collection: Collection,
    id: string,
    makePlan: (document: StoredDocument) => Plan,
    options: Omit<WriteOptions, 'revise'> & { isDryRun?: boolean } = {},
  ): Promise<{ plan: Plan; saved: Saved[] }> {
    return this.#travel(options, async (trip) => {
      const plan = makePlan(await trip.current(collection, id, options.startedFrom))
      for (const { document, draft } of plan.amendments) {
        await this.#stage(trip, document, await this.#proposeUpdate(document, draft))
      }
      if (options.isDryRun) return { plan, saved: [] }
      await trip.commit()
      return {
        plan,
        saved: await Promise.all(plan.amendments.map(({ document }) => trip.saved(document.id))),
      }
    })
  }

  remove(collection: Collection, id: string, options: WriteOptions = {}): Promise<void> {
    return this.#travel(options, async (trip) => {
      const document = await trip.current(collection, id, options.startedFrom)
      trip.changes.remove(document)
      trip.pinCopiesOf(document)
      await trip.commit()
    })
  }

  /** Gives a document an earlier text, even if its file has become unreadable. */
  restore(collection: Collection, id: string, earlier: Earlier, options: RestoreOptions) {
    return this.#travel({ ...options, reason: 'restored' }, async (trip): Promise<Saved> => {
      const isThere = (await trip.find(collection, id)) !== undefined
      const over = isThere ? undefined : trip.index.problems.unreadableFileOf(id)
      if (over && options.startedFrom?.includes(over.digest) !== false) {
        const last = await options.lastReadable(over.digest)
        const standing = await standingOver(trip, over.path, earlier, last)
        const revival = { id, path: over.path, bytes: earlier.bytes, over, standing }
        return this.#bringBack(trip, collection, revival)
      }
      await takeBackText(trip, await trip.current(collection, id, options.startedFrom), earlier)
      await trip.commit()
      return trip.saved(id)
    })
  }

  /** Brings back a deleted document. `notes` say how it differs from what it was. */
  revive(collection: Collection, revival: Revival, options: WriteOptions = {}) {
    return this.#travel({ ...options, reason: 'restored' }, (trip) =>
      this.#bringBack(trip, collection, revival),
    )
  }

  /** Adds a document's update to the trip, with what it means for the documents that follow it. */
  async #stage(trip: Trip, before: StoredDocument, proposal: Proposal): Promise<void> {
    const { address, followers } = this.#moveOf(proposal)
    const path = await this.#pathFor(proposal)

    const aliases = keepFormerAddress(before, proposal.fields, address, proposal.slug)
    const fields = { ...proposal.changes, ...aliases }
    trip.changes.edit(before, { fields, body: proposal.body, path })
    for (const { document, address, changes } of followers) {
      const aliases = keepFormerAddress(document, document.fields, address, document.slug)
      trip.changes.edit(document, { fields: { ...changes, ...aliases } })
    }
    const moved = [before, ...followers.map(({ document }) => document)]
    if (address !== before.address || proposal.slug !== before.slug) {
      releaseFormerAddresses(trip, moved)
    }
    if (path !== before.path || proposal.slug !== before.slug) trip.pinCopiesOf(before)
  }

  async #bringBack(trip: Trip, collection: Collection, revival: Revival) {
    const nextId = () => this.#nextId()
    const { id, notes } = await bringBack(trip, this.parts.source, collection, revival, nextId)
    await trip.commit()
    const saved = await trip.saved(id)
    if (saved.document.address === null && collection.url !== null) {
      notes.push('It has no place in the page tree, so it has no address until it gets a parent.')
    }
    return { ...saved, notes }
  }

  get #reader() {
    return this.parts.index.reader
  }

  /** Starts over if another program gets to a file between our reading and our writing it. */
  #travel<Result>(
    { actor = PLUGIN, reason }: Partial<Cause>,
    work: (trip: Trip) => Promise<Result>,
  ): Promise<Result> {
    const { source, index } = this.parts
    return source.exclusively(async (writer) => {
      if (!index.isCurrent) await index.update([])
      for (let attempt = 1; ; attempt++) {
        try {
          return await work(new Trip(this.parts, writer, this.#witness, { actor, reason }))
        } catch (error) {
          if (!(error instanceof SourceChangedError) || attempt === ATTEMPTS) throw error
          await writer.refresh([''])
        }
      }
    })
  }

  async #proposeUpdate(before: StoredDocument, { metadata, content }: Draft): Promise<Proposal> {
    const stored = content === undefined ? undefined : await this.#reader.bodyOf(before)
    const isSameBody = content?.trim() === stored?.trim()
    const draft = { metadata, content: isSameBody ? undefined : content }
    return this.#judged(draft, (sent) => proposeUpdate(before, sent))
  }

  async #judged(draft: Draft, propose: (sent: Sent) => Proposal): Promise<Proposal> {
    const pause = timeSlices()
    const sent = normalise(draft)
    await pause()
    const proposal = propose(sent)
    await pause()
    checkIdentity(proposal)
    await checkTypes(proposal, this.parts)
    await checkNesting(proposal, this.parts)
    this.#structures.get(proposal.collection.name)?.check(proposal)
    checkSlugIsFree(proposal, this.#reader)
    checkAddressIsFree(proposal, this.#moveOf(proposal).address, this.#reader)
    await pause()
    return proposal
  }

  #moveOf(proposal: Proposal): Move {
    const { collection, slug } = proposal
    const alone = { address: addressIn(collection, slug), followers: [] }
    return this.#structures.get(collection.name)?.moveOf(proposal) ?? alone
  }

  #pathFor(proposal: Proposal): Promise<string> {
    return freePath(proposal, this.parts.source, this.#reader)
  }

  #nextId(): string {
    this.#lastId = Math.max(Date.now(), this.#lastId + 1)
    while (this.#reader.isIdTaken(String(this.#lastId))) this.#lastId++
    return String(this.#lastId)
  }
}
