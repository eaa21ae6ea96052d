import type { JsonObject } from '../../schemas/json.js'
import type { Problem } from '../../schemas/problem.js'
import type { Collections } from '../collections.js'
import type { ParsedDocument } from '../document/index.js'
import type { Inspection } from '../markdown/index.js'
import { filesIn } from '../references/fields.js'
import { sitePathOf } from '../source/source.js'
import type { Connection } from '../sqlite/connection.js'

type Lines = ParsedDocument['lines']

export interface Inspected extends Inspection {
  key: number
  file: string
  /** Null unless the document is public. */
  address: string | null
  /** The line of the file on which the body starts. */
  bodyLine: number
  /** The URLs in its media fields. */
  media: { url: string; line?: number }[]
}

export class ProblemReader {
  constructor(
    private readonly connection: Connection,
    private readonly collections: Collections,
  ) {}

  /** What reading the files brought up. An error keeps its file out of the site. */
  ofFiles(): Problem[] {
    return [...this.#ofReading('1', []), ...this.#ofPlaces(), ...this.#ofAddresses()]
  }

  /** Why the file that last had this id cannot be read. */
  ofFormerDocument(id: string): Problem | undefined {
    return this.#ofReading('former_id = ?', [id])[0]
  }

  unreadableFileOf(id: string): { path: string; digest: string } | undefined {
    const sql = 'SELECT path, digest FROM files WHERE problems IS NOT NULL AND former_id = ?'
    const file = this.connection.get<{ path: string; digest: string }>(sql, [id])
    // Without a digest it could not even be opened, so nothing can have kept its text.
    return file?.digest ? file : undefined
  }

  /** Some of the documents after `key` whose bodies have not been inspected. */
  uninspected(after: number, limit: number): { key: number; digest: string }[] {
    return this.connection.all(
      `SELECT key, digest FROM documents
       WHERE key > ? AND slug IS NOT NULL AND key NOT IN (SELECT key FROM inspections)
       ORDER BY key LIMIT ?`,
      [after, limit],
    )
  }

  /** Some of the inspected documents after `key`. */
  inspected(after: number, limit: number): Inspected[] {
    type Row = Pick<Inspected, 'key' | 'address'> &
      Record<'path' | 'lines' | 'fields' | 'findings', string>
    const rows = this.connection.all<Row>(
      `SELECT key, path, iif(live, address, NULL) AS address, lines, fields, findings
       FROM inspections CROSS JOIN documents USING (key)
       WHERE inspections.key > ? AND slug IS NOT NULL ORDER BY inspections.key LIMIT ?`,
      [after, limit],
    )
    return rows.map(({ key, path, address, ...json }) => {
      const lines = JSON.parse(json.lines) as Partial<Record<string, number>>
      const fields = JSON.parse(json.fields) as JsonObject
      const files = filesIn({ collection: this.collections.of(path), fields })
      const media = files.flatMap(({ field, url }) => (url ? { url, line: lines[field] } : []))
      const place = { key, address, file: sitePathOf(path), bodyLine: lines.body ?? 1 }
      return { ...place, media, ...(JSON.parse(json.findings) as Inspection) }
    })
  }

  #ofReading(condition: string, values: string[]): Problem[] {
    const rows = this.connection.all<{ path: string; problems: string }>(
      `SELECT path, problems FROM files WHERE problems IS NOT NULL AND ${condition}`,
      values,
    )
    return rows.flatMap(({ path, problems }) =>
      (JSON.parse(problems) as Omit<Problem, 'file'>[]).map((problem) => ({
        file: sitePathOf(path),
        ...problem,
      })),
    )
  }

  #ofPlaces(): Problem[] {
    type Row = Record<'path' | 'lines' | 'claimed_slug' | 'holder', string> & {
      fault: string | null
    }
    const rows = this.connection.all<Row>(
      `SELECT path, lines, claimed_slug, fault, (
         SELECT path FROM documents o INDEXED BY by_claimed_slug
         WHERE o.collection = d.collection AND o.claimed_slug = d.claimed_slug AND o.slug IS NOT NULL
       ) AS holder FROM documents d WHERE slug IS NULL OR fault IS NOT NULL`,
    )
    return rows.map(({ path, lines, claimed_slug, fault, holder }) => {
      const [file, { slug, parentPage }] = [sitePathOf(path), JSON.parse(lines) as Lines]
      if (fault !== null) {
        const message = `This page is orphaned and has no address, because ${fault}.`
        return { file, line: parentPage ?? slug, level: 'warning', message }
      }
      const message = `The slug "${claimed_slug}" is already used by ${sitePathOf(holder)}.`
      return { file, line: slug ?? 1, level: 'error', message }
    })
  }

  #ofAddresses(): Problem[] {
    const rows = this.connection.all<Record<'path' | 'address' | 'holder', string>>(
      `SELECT d.path, d.address, page.path AS holder
       FROM documents page INDEXED BY by_parent CROSS JOIN documents d ON d.address = page.address
       WHERE page.is_custom AND NOT d.is_custom`,
    )
    return rows.map(({ path, address, holder }) => ({
      file: sitePathOf(path),
      level: 'warning',
      message: `Its address ${address} is also that of ${sitePathOf(holder)}, which comes first.`,
    }))
  }
}
