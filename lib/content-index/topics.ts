import type { Connection } from '../sqlite/connection.js'
import { baseSlug, termKey, type TermKind } from '../terms.js'
import { type Direction, neighbourIn } from './neighbours.js'

// A topic names a corner of the index. What was read from one corner is still true after a change
// that touched only others, so it need not be read again to find that out.

export type Touched = ReadonlySet<string> | 'everything'

export const topic = {
  /** The document with this id, and which documents come next to it by date. */
  id: (id: string) => `id ${id}`,
  slug: (slug: string) => `slug ${slug.normalize('NFC')}`,
  address: (address: string) => `address ${address}`,
  /** The terms that want one slug, and their documents. `PLACE` spells it too. */
  term: (kind: TermKind, name: string) => `${kind} ${baseSlug(termKey(name))}`,
}

/** To follow more would hold up requests for longer than it takes to make their answers again. */
const MOST_TERMS = 2000

const PLACE = `
  SELECT slug, coalesce(address, '') AS address, (
    SELECT json_group_array(kind || ' ' || base_slug) FROM (
      SELECT kind, base_slug FROM term_uses
      WHERE key = d.key AND kind IN ('category', 'tag') LIMIT ${MOST_TERMS + 1})) AS terms,
    (SELECT d.id FROM ${neighbourIn('older')}) AS older,
    (SELECT d.id FROM ${neighbourIn('newer')}) AS newer
  FROM documents d WHERE d.id = ?1`

type Place = Record<'slug' | 'address' | 'terms', string> & Record<Direction, string | null>

/**
 * Where these documents are now, or undefined if that is too much to tell. A change touches where
 * they were, and where they then are.
 */
export function topicsOf(connection: Connection, ids: string[]): string[] | undefined {
  const topics: string[] = []
  let termCount = 0
  for (const id of ids) {
    const place = connection.get<Place>(PLACE, [id])
    if (!place) continue
    const terms = JSON.parse(place.terms) as string[]
    if ((termCount += terms.length) > MOST_TERMS) return undefined
    const related = [id, place.older, place.newer].filter((each) => each !== null)
    topics.push(
      topic.slug(place.slug),
      topic.address(place.address),
      ...related.map(topic.id),
      ...terms,
    )
  }
  return topics
}
