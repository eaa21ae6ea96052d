import type { Selectable } from 'kysely'
import type { SiteEvent } from '../../schemas/event.js'
import type { JsonObject } from '../../schemas/json.js'
import type { Log } from '../log.js'
import { exclusively } from '../state/exclusively.js'
import { readFact } from '../state/facts.js'
import type { State, Tables } from '../state/tables.js'
import { actorColumns, actorIn, storable } from './actors.js'

export type NewEvent = Pick<SiteEvent, 'type' | 'actor' | 'subject'>

type Work = (transaction: State) => Promise<NewEvent[]>

export const EVENTS_LOCK = 'events'

const ROWS_PER_INSERT = 500

export function toEvent(row: Selectable<Tables['events']>): SiteEvent {
  return {
    number: row.number,
    type: row.type,
    at: new Date(row.at).toISOString(),
    actor: actorIn(row),
    subject: JSON.parse(row.subject) as JsonObject,
  }
}

/** The highest number that has been given out, or 0. Its event may have been trimmed since. */
export async function lastEventNumber(state: State): Promise<number> {
  const newest = state.selectFrom('events').select('number').orderBy('number', 'desc').limit(1)
  const stored = (await newest.executeTakeFirst())?.number ?? 0
  return Math.max(stored, Number((await readFact(state, 'last-event-at-trim')) ?? 0))
}

/** The query for the events that follow a number, oldest first. */
export function eventsAfter(state: State, number: number) {
  return state.selectFrom('events').selectAll().where('number', '>', number).orderBy('number')
}

/** The column by which the audit log finds all that happened to one thing. */
export function subjectIdOf({ id }: JsonObject): string | null {
  return typeof id === 'string' ? storable(id) : null
}

/**
 * All that happens on a site, in order. The audit log reads it, and webhooks follow it. Numbers are
 * given out under a lock, so a reader that has seen one has seen every lower one.
 */
export class EventLog {
  readonly #listeners: ((events: SiteEvent[]) => void)[] = []

  private constructor(
    private readonly state: State,
    private readonly log: Pick<Log, 'error'>,
    /** The number of the last event before this process opened the log. */
    readonly openedAfter: number,
  ) {}

  static async open(state: State, log: Pick<Log, 'error'>): Promise<EventLog> {
    return new EventLog(state, log, await lastEventNumber(state))
  }

  record(...events: NewEvent[]): Promise<void> {
    return this.recordOutcome(() => Promise.resolve(events))
  }

  /** As `record`, for what has already happened and must not seem to have failed: never rejects. */
  report(...events: NewEvent[]): Promise<void> {
    return this.reportIf(() => Promise.resolve(true), ...events)
  }

  /** As `report`, if `isWanted` says so. No other event is stored between its answer and these. */
  async reportIf(
    isWanted: (transaction: State) => Promise<boolean>,
    ...events: NewEvent[]
  ): Promise<void> {
    try {
      await this.recordOutcome(async (transaction) => ((await isWanted(transaction)) ? events : []))
    } catch (err) {
      this.log.error({ err, events }, 'An event could not be stored in the audit log')
    }
  }

  /** Stores what `work` does and the events that it returns in one transaction. */
  async recordOutcome(work: Work): Promise<void> {
    const recorded = await exclusively(this.state, EVENTS_LOCK, async (transaction) => {
      const events = await work(transaction)
      if (events.length === 0) return []
      const [last, at] = [await lastEventNumber(transaction), Date.now()]
      const rows = events.map(({ type, actor, subject }, index) => ({
        ...{ number: last + 1 + index, type, at },
        ...{ subject: JSON.stringify(subject), subject_id: subjectIdOf(subject) },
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
