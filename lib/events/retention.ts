import { setImmediate as nextTurn } from 'node:timers/promises'
import { exclusively } from '../state/exclusively.js'
import { writeFact } from '../state/facts.js'
import type { State } from '../state/tables.js'
import { EVENTS_LOCK, lastEventNumber } from './event-log.js'

const ROWS_PER_TURN = 1000
const DAY_MS = 86_400_000

/** Removes the events that are older than `days`, except those that a webhook has yet to queue. */
export async function trimEvents(state: State, days: number): Promise<void> {
  const cutoff = Math.max(0, Math.floor(Date.now() - days * DAY_MS))
  // Looking first means that a sweep with nothing to do writes nothing.
  while (await expired(state, cutoff).limit(1).executeTakeFirst()) {
    await exclusively(state, EVENTS_LOCK, async (transaction) => {
      await writeFact(transaction, 'last-event-at-trim', `${await lastEventNumber(transaction)}`)
      const some = expired(transaction, cutoff).limit(ROWS_PER_TURN)
      await transaction.deleteFrom('events').where('number', 'in', some).execute()
    })
    await nextTurn()
  }
}

function expired(state: State, cutoff: number) {
  return state
    .selectFrom('events')
    .select('number')
    .where('at', '<', cutoff)
    .where((event) => {
      const webhooks = event.selectFrom('webhooks').select('id').where('enabled', '=', 1)
      return event.not(event.exists(webhooks.whereRef('queued_to', '<', 'events.number')))
    })
}
