import { PAGES, POSTS } from '../collections.js'
import type { Connection } from '../sqlite/connection.js'
import type { TermKind } from '../terms.js'
import { NO_DATE } from './schema.js'

/** A public document, as little of it as a list of links needs. */
export interface Listed {
  address: string
  title: string
  /** Unix milliseconds. */
  changedAt: number | null
}

export type Section = 'posts' | 'custom' | 'normal' | 'entries'

/** Written as a list, so that the built-in collections are never scanned. */
const IS_DECLARED = `collection IN (
  SELECT collection FROM totals WHERE collection NOT IN ('${POSTS.name}', '${PAGES.name}'))`

const SECTIONS: Record<Section, { condition: string; order: string }> = {
  posts: { condition: `collection = '${POSTS.name}'`, order: 'published_at DESC, path' },
  custom: { condition: `collection = '${PAGES.name}' AND is_custom`, order: 'address' },
  normal: { condition: `collection = '${PAGES.name}' AND NOT is_custom`, order: 'address' },
  entries: {
    condition: `${IS_DECLARED} AND address IS NOT NULL`,
    order: 'address',
  },
}

/** Questions about the public site as a whole. */
export class SiteMapReader {
  constructor(private readonly connection: Connection) {}

  count(section: Section): number {
    const sql =
      section === 'posts'
        ? `SELECT sum(live) AS n FROM totals WHERE ${SECTIONS.posts.condition}`
        : `SELECT count(*) AS n FROM documents WHERE live AND slug IS NOT NULL AND ${SECTIONS[section].condition}`
    return this.connection.get<{ n: number | null }>(sql)?.n ?? 0
  }

  list(section: Section, offset = 0, limit = -1): Listed[] {
    const { condition, order } = SECTIONS[section]
    // As one text, because the driver hands over each row at a price.
    const found = this.connection.get<{ json: string }>(
      `SELECT json_group_array(json_object('address', address, 'title', title, 'changedAt', changed_at)) AS json
       FROM (SELECT address, fields ->> 'title' AS title, nullif(updated_at, ${NO_DATE}) AS changed_at
         FROM documents WHERE live AND slug IS NOT NULL AND ${condition}
         ORDER BY ${order} LIMIT ? OFFSET ?)`,
      [limit, offset],
    )
    return JSON.parse(found?.json ?? '[]') as Listed[]
  }

  /** The former addresses of the public documents. */
  aliases(): string[] {
    const sql = `SELECT DISTINCT a.address FROM aliases a CROSS JOIN documents d USING (key)
      WHERE d.live ORDER BY a.address`
    return this.connection.all<{ address: string }>(sql).map(({ address }) => address)
  }

  /** Every way in which a public post spells a term. */
  spellings(kind: TermKind): string[] {
    const sql = `SELECT DISTINCT name FROM term_uses
      WHERE collection = '${POSTS.name}' AND kind = ? AND live = 1 ORDER BY name`
    return this.connection.all<{ name: string }>(sql, [kind]).map(({ name }) => name)
  }

  /** When a public document last changed or came due. 0 if none has a date. */
  latestChange(): number {
    const latestEdit = `SELECT max((
      SELECT updated_at FROM documents INDEXED BY by_updated
      WHERE collection = totals.collection AND slug IS NOT NULL AND live
      ORDER BY updated_at DESC LIMIT 1)) FROM totals WHERE live > 0`
    const sql = `SELECT max(0, coalesce((${latestEdit}), 0), coalesce(
      (SELECT max(public_from) FROM documents WHERE live = 1 AND public_from NOTNULL), 0)) AS time`
    return this.connection.get<{ time: number }>(sql)?.time ?? 0
  }
}
