export const FILTERS = ['type', 'actorKind', 'actor', 'subject', 'from', 'to'] as const

/** The API's own, but for `from` and `to`, which are days in the site's zone. Empty is off. */
export type Filters = Record<(typeof FILTERS)[number], string>

export const auditScreen = (filters: Partial<Filters>) =>
  `/audit?${new URLSearchParams(filters).toString()}`
