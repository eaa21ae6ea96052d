import type { Selectable } from 'kysely'
import type { SiteEvent } from '../../schemas/event.js'
import type { JsonObject } from '../../schemas/json.js'
import { exclusively } from '../state/exclusively.js'
import type { State, Tables } from '../state/tables.js'
import { actorColumns, actorIn } from './actors.js'

export type NewEvent = Pick<SiteEvent, 'type' | 'actor' | 'subject'>

const ROWS_PER_INSERT = 500

export function toEvent(row: Selectable<Tables['events']>): SiteEvent {
  return {
    number: Number(row.number),
    type: row.type,
    at: new Date(Number(row.at)).toISOString(),
    actor: actorIn(row),
    subject: JSON.parse(row.subject) as JsonObject,
  }
}

/** The number of the newest event, or 0. */
export async function lastEventNumber(state: State): Promise<number> {
  const newest = state.selectFrom('events').select('number').orderBy('number', 'desc').limit(1)
  return Number((await newest.executeTakeFirst())?.number ?? 0)
}

/**
 * All that happens on a site, in order. The audit log reads it, and webhooks follow it. Numbers are
 * given out under a lock, so a reader that has seen one has seen every lower one.
 */
export class EventLog {
  readonly #listeners: ((events: SiteEvent[]) => void)[] = []

  constructor(private readonly state: State) {}

  record(...events: NewEvent[]): Promise<void> {
    return this.recordOutcome(() => Promise.resolve(events))
  }

  /** Stores what `work` does and the events that it returns in one transaction. */
  async recordOutcome(work: (transaction: State) => Promise<NewEvent[]>): Promise<void> {
    const recorded = await exclusively(this.state, 'events', async (transaction) => {
      const events = await work(transaction)
      if (events.length === 0) return []
      const [last, at] = [await lastEventNumber(transaction), Date.now()]
      const rows = events.map(({ type, actor, subject }, index) => ({
        ...{ number: last + 1 + index, type, at, subject: JSON.stringify(subject) },
        ...actorColumns(actor),
      }))
      for (let start = 0; start < rows.length; start += ROWS_PER_INSERT) {
        const some = rows.slice(start, start + ROWS_PER_INSERT)
        await transaction.insertInto('events').values(some).execute()
      }
      return rows.map(toEvent)
    })
    if (recorded.length > 0) for (const listener of this.#listeners) listener(recorded)
  }

  /** Hears of the events that this process stores. The write lock may be held, so it must not wait. */
  onRecorded(listener: (events: SiteEvent[]) => void): void {
    this.#listeners.push(listener)
  }
}
