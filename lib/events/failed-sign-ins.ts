import type { User } from '../../schemas/user.js'
import type { Lock } from '../accounts/lockouts.js'
import type { State } from '../state/tables.js'
import { VISITOR } from './actors.js'
import { type EventLog, type NewEvent, subjectIdOf } from './event-log.js'
import { authSubject } from './subjects.js'

export interface FailedSignIn {
  /** Who has the name that was tried, if anyone does. */
  user: User | undefined
  address: string | undefined
  /** The locks that this failure set. */
  locks: Lock[]
}

/**
 * Anyone can cause these events, so each type has a ration: one for each user, and one for all
 * unknown names. A flood on other names then hides no attempt on a real account.
 */
const EVENTS_PER_HOUR = 30
const HOUR_MS = 3_600_000

export async function reportFailedSignIn(log: EventLog, failure: FailedSignIn): Promise<void> {
  const subject = authSubject(failure.user, failure.address)
  const events: NewEvent[] = [{ type: 'auth.sign_in_failed', actor: VISITOR, subject }]
  for (const { on, until } of failure.locks) {
    const lock = { locked: on, until: new Date(until).toISOString() }
    events.push({ type: 'auth.locked_out', actor: VISITOR, subject: { ...subject, ...lock } })
  }
  for (const event of events) await log.reportIf((state) => isWithinRation(state, event), event)
}

async function isWithinRation(state: State, { type, subject }: NewEvent): Promise<boolean> {
  const id = subjectIdOf(subject)
  const { count } = await state
    .selectFrom('events')
    .select(({ fn }) => fn.countAll().as('count'))
    .where('type', '=', type)
    .where('subject_id', id === null ? 'is' : '=', id)
    .where('at', '>', Date.now() - HOUR_MS)
    .executeTakeFirstOrThrow()
  return Number(count) < EVENTS_PER_HOUR
}
