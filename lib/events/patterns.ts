import { CONTENT_EVENTS, EVENT_TYPES, type EventType } from '../../schemas/event.js'

/** The types that a pattern names: one type, or a family as `document` or `document.*`. */
export function typesNamedBy(pattern: string): EventType[] {
  const family = `${pattern.replace(/\.\*$/, '')}.`
  return EVENT_TYPES.filter((type) => type === pattern || type.startsWith(family))
}

/** What a webhook is told. `*` leaves out accounts, whose names and addresses must be asked for. */
export function subscribedTypes(patterns: readonly string[]): EventType[] {
  const named = (pattern: string) => (pattern === '*' ? CONTENT_EVENTS : typesNamedBy(pattern))
  return [...new Set(patterns.flatMap(named))]
}
