import { sql } from 'kysely'
import type { AuditQuery } from '../../schemas/audit.js'
import type { EventType, SiteEvent } from '../../schemas/event.js'
import { DEFAULT_PAGE_SIZE, type Page } from '../../schemas/page.js'
import { readDate } from '../dates/index.js'
import { invalidQuery } from '../query/parameters.js'
import type { State } from '../state/tables.js'
import { storable } from './actors.js'
import { toEvent } from './event-log.js'
import { typesNamedBy } from './patterns.js'

interface Position {
  at: number
  number: number
}

/** Newest first. Each filter has an index that ends in this order, so depth costs nothing. */
export async function searchEvents(state: State, filters: AuditQuery): Promise<Page<SiteEvent>> {
  const { type, actor, actorKind, subject, since, limit = DEFAULT_PAGE_SIZE } = filters

  let query = state.selectFrom('events').selectAll().orderBy('at', 'desc').orderBy('number', 'desc')
  if (type) query = query.where('type', 'in', typesIn(type))
  if (actor) query = query.where('actor_name', '=', storable(actor))
  if (actorKind) query = query.where('actor_kind', '=', actorKind)
  if (subject) query = query.where('subject_id', '=', storable(subject))
  if (since) query = query.where('at', '>=', timeIn('since', since))
  const start = startOf(filters)
  if (start) query = query.where(sql<boolean>`("at", "number") < (${start.at}, ${start.number})`)

  const rows = await query.limit(limit + 1).execute()
  const last = rows.length > limit ? rows[limit - 1] : undefined
  const nextCursor = last ? `${last.at}-${last.number}` : null
  return { data: rows.slice(0, limit).map(toEvent), meta: { limit, nextCursor } }
}

function typesIn(list: string): EventType[] {
  const named = list.split(',').map((pattern) => typesNamedBy(pattern.trim()))
  if (named.every((types) => types.length > 0)) return [...new Set(named.flat())]
  throw invalidQuery('type', 'must list event types or families, such as user.created,document')
}

function timeIn(parameter: string, text: string): number {
  const reading = readDate(text, 'UTC')
  if (reading.ok) return reading.time
  throw invalidQuery(parameter, 'must be a time such as 2031-04-25T09:30:00Z')
}

/** One bound for both parameters: given two, the database may seek to the wrong one and scan. */
function startOf({ until, cursor }: AuditQuery): Position | undefined {
  const end = until ? { at: timeIn('until', until), number: 0 } : undefined
  const position = cursor ? positionIn(cursor) : undefined
  return position && position.at < (end?.at ?? Infinity) ? position : end
}

function positionIn(cursor: string): Position {
  const [, at, number] = /^(\d{1,15})-(\d{1,15})$/.exec(cursor) ?? []
  if (at && number) return { at: Number(at), number: Number(number) }
  throw invalidQuery('cursor', 'must be the nextCursor of an earlier answer')
}
