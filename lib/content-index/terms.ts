import { LRUCache } from 'lru-cache'
import type { Collection } from '../collections.js'
import { fold } from '../search/words.js'
import type { Connection, SqlValue } from '../sqlite/connection.js'
import { baseSlug, slugsBehind, termKey, type TermKind, termSlug } from '../terms.js'

/** A category or tag that some public document uses. */
export interface Term {
  kind: TermKind
  key: string
  /** As the newest public document spells it. */
  name: string
  slug: string
  count: number
}

type TermRow = [key: string, name: string, count: number, contested: number]

const NEWEST_USE = `
  SELECT u.key FROM term_uses u
  WHERE u.collection = t.collection AND u.kind = t.kind AND u.term = t.term AND u.live = 1
  ORDER BY u.published_at DESC, u.path LIMIT 1`

const REMEMBERED_CHARACTERS = 64 * 1024

export class TermReader {
  readonly #keys = new LRUCache<string, string>({
    maxSize: REMEMBERED_CHARACTERS,
    sizeCalculation: (key, question) => key.length + question.length,
  })

  constructor(private readonly connection: Connection) {}

  /** In order of first appearance, walking the documents from the newest. */
  all(collection: Collection, kind: TermKind): Term[] {
    return this.#select(collection, kind, '1', [])
  }

  /** The terms of drafts too. Those that start with `search` come first, then the most used. */
  inUse(collection: Collection, kind: TermKind, search: string, limit: number) {
    const wanted = fold(termKey(search))
    const scope = [collection.name, kind]
    const rows = this.connection.all<{ term: string; uses: number }>(
      'SELECT term, uses FROM terms WHERE collection = ? AND kind = ? ORDER BY uses DESC, term',
      scope,
    )
    const matches = rows
      .map((row) => ({ ...row, folded: fold(row.term) }))
      .filter(({ folded }) => folded.includes(wanted))
    const rankOf = ({ folded }: { folded: string }) =>
      Number(folded !== wanted) + Number(!folded.startsWith(wanted))
    const best = matches.sort((a, b) => rankOf(a) - rankOf(b)).slice(0, limit)
    const terms = best.map(({ term, uses }) => {
      const newest = this.connection.get<{ name: string }>(
        `SELECT name FROM term_uses WHERE collection = ? AND kind = ? AND term = ?
         ORDER BY live DESC, published_at DESC LIMIT 1`,
        [...scope, term],
      )
      return { name: newest?.name ?? term, count: uses }
    })
    return { terms, total: matches.length }
  }

  /** By name, in any case, or else by slug. */
  find(collection: Collection, kind: TermKind, nameOrSlug: string): Term | undefined {
    const key = termKey(nameOrSlug)
    const [named] = this.#select(collection, kind, 't.term = ?', [key])
    if (named) return named
    const [base = key, other = key] = slugsBehind(key)
    const candidates = this.#select(collection, kind, 't.base_slug IN (?, ?)', [base, other])
    return candidates.find(({ slug }) => slug === key)
  }

  /** Like `find`, but cheaper for a name, and for editors it knows the terms of drafts too. */
  keyOf(collection: Collection, kind: TermKind, nameOrSlug: string, isPublic: boolean): string {
    const question = `${String(isPublic)} ${collection.name} ${kind} ${nameOrSlug}`
    let key = this.#keys.get(question)
    if (key === undefined)
      this.#keys.set(question, (key = this.#findKey(collection, kind, nameOrSlug, isPublic)))
    return key
  }

  /** Call this whenever the index changes. */
  forget(): void {
    if (this.#keys.size > 0) this.#keys.clear()
  }

  #findKey(collection: Collection, kind: TermKind, nameOrSlug: string, isPublic: boolean): string {
    const key = termKey(nameOrSlug)
    const lookUp = (column: string, value: string) =>
      this.connection.get<{ term: string }>(
        `SELECT term FROM terms WHERE collection = ? AND kind = ? AND ${column} = ? AND live_uses >= ?`,
        [collection.name, kind, value, Number(isPublic)],
      )?.term
    const found = lookUp('term', key) ?? this.find(collection, kind, key)?.key
    return found ?? (isPublic || baseSlug(key) !== key ? key : (lookUp('base_slug', key) ?? key))
  }

  #select(collection: Collection, kind: TermKind, condition: string, values: SqlValue[]): Term[] {
    // As one text, because the driver hands over each row at a price.
    const found = this.connection.get<{ json: string }>(
      `SELECT json_group_array(json_array(t.term, newest.name, t.live_uses, EXISTS (
         SELECT 1 FROM terms o INDEXED BY by_base_slug WHERE o.collection = t.collection AND o.kind = t.kind
           AND o.base_slug = t.base_slug AND o.term <> t.term AND o.live_uses > 0))
         ORDER BY newest.published_at DESC, newest.path, newest.position) AS json
       FROM terms t
       CROSS JOIN term_uses newest
         ON newest.key = (${NEWEST_USE}) AND newest.kind = t.kind AND newest.term = t.term
       WHERE t.collection = ? AND t.kind = ? AND t.live_uses > 0 AND ${condition}`,
      [collection.name, kind, ...values],
    )
    return (JSON.parse(found?.json ?? '[]') as TermRow[]).map(([key, name, count, contested]) => {
      return { kind, key, name, slug: termSlug(name, contested === 1), count }
    })
  }
}
