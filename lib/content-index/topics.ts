import { baseSlug, termKey, type TermKind, termNames } from '../terms.js'
import type { IndexReader } from './reader.js'

// A topic names a corner of the index. What was read from one corner is still true after a change
// that touched only others, so it need not be read again to find that out.

export type Touched = ReadonlySet<string> | 'everything'

export const topic = {
  /** The document with this id, and which documents come next to it by date. */
  id: (id: string) => `id ${id}`,
  slug: (slug: string) => `slug ${slug.normalize('NFC')}`,
  address: (address: string) => `address ${address}`,
  /** The terms that want one slug, and their documents. */
  term: (kind: TermKind, name: string) => `${kind} ${baseSlug(termKey(name))}`,
}

/** Where these documents are now. A change touches where they were, and where they then are. */
export function topicsOf(index: IndexReader, ids: string[]): string[] {
  return ids.flatMap((id) => {
    const document = index.withId(id)
    if (!document) return []
    const { slug, address, fields } = document
    const topics = [topic.id(id), topic.slug(slug), topic.address(address ?? '')]
    for (const kind of ['category', 'tag'] as const) {
      for (const name of termNames(fields, kind)) topics.push(topic.term(kind, name))
    }
    for (const direction of ['older', 'newer'] as const) {
      const neighbour = index.neighbourOf(id, direction)
      if (neighbour) topics.push(topic.id(neighbour.id))
    }
    return topics
  })
}
