import { addressIn, type Collections, PAGES } from '../collections.js'
import { idFromPath } from '../document/index.js'
import { addressOfChain, MAX_DEPTH, traceAncestry } from '../page-tree/ancestry.js'
import type { BackgroundConnection } from '../sqlite/background-connection.js'
import type { Pause } from '../time-slices.js'
import type { IndexEntry } from './entry.js'

// What a document is depends on the other files: who keeps a slug or an id that two want, and
// where a page stands in the tree. Only the groups that a batch touched are worked out again, and
// the result never depends on the order in which the files arrived.

const touched = (column: string) =>
  `SELECT d.key FROM touched_slugs t
   CROSS JOIN documents d ON d.collection = t.collection AND d.${column} = t.slug`

const SETTLE_SLUGS = `
  INSERT OR IGNORE INTO touched_slugs
    SELECT collection, long_slug FROM documents
    WHERE key IN (${touched('wanted_slug')}) AND NOT states_slug;

  -- Derived slugs that collide give way to the whole path.
  UPDATE documents AS d
    SET claimed_slug = iif(EXISTS (
      SELECT 1 FROM documents o
      WHERE o.collection = d.collection AND o.wanted_slug = d.wanted_slug
        AND o.named_after_slug = 1 AND o.key <> d.key
    ), long_slug, wanted_slug)
    WHERE key IN (${touched('wanted_slug')}) AND NOT states_slug;

  UPDATE documents AS d
    SET slug = iif(key = (
      SELECT key FROM documents o WHERE o.collection = d.collection AND o.claimed_slug = d.claimed_slug
      ORDER BY named_after_slug DESC, states_slug DESC, path LIMIT 1
    ), claimed_slug, NULL)
    WHERE key IN (${touched('claimed_slug')});

  INSERT OR IGNORE INTO unplaced ${touched('claimed_slug')};`

const SETTLE_IDS = `
  INSERT OR IGNORE INTO touched_ids SELECT wanted_id FROM documents WHERE key IN unplaced;
  INSERT OR IGNORE INTO unplaced
    SELECT key FROM documents WHERE wanted_id IN touched_ids AND slug IS NOT NULL
    UNION ALL SELECT key FROM documents WHERE id IN touched_ids;

  -- A copy is left without an id here, and gets one when it is placed. Copying lengthens a name.
  UPDATE documents AS d
    SET id = iif(key = (
      SELECT key FROM documents o WHERE o.wanted_id = d.wanted_id AND o.slug IS NOT NULL
      ORDER BY states_id DESC, named_after_slug DESC, length(path), path LIMIT 1
    ), wanted_id, NULL)
    WHERE key IN unplaced;`

const CHILDREN = `
  FROM touched_slugs t CROSS JOIN documents d ON d.parent = t.slug AND d.is_custom
  WHERE t.collection = '${PAGES.name}';`

const TOUCH_DESCENDANTS = `
  ${`INSERT OR IGNORE INTO touched_slugs SELECT d.collection, d.claimed_slug ${CHILDREN}`.repeat(MAX_DEPTH - 1)}
  INSERT OR IGNORE INTO unplaced SELECT d.key ${CHILDREN}`

const CLEAR = 'DELETE FROM touched_slugs; DELETE FROM touched_ids; DELETE FROM unplaced;'

interface Page {
  slug: string
  parent: string | null
  due_at: number | null
}

interface Unplaced extends Omit<Page, 'slug'> {
  key: number
  path: string
  slug: string | null
  id: string | null
  is_custom: number
}

type Place = [address: string | null, fault: string | null, publicFrom: number | null]

/** The columns of a document that follow from the other files and the clock. */
export const STANDING = ['slug', 'id', 'address', 'public_from', 'live'] as const

export type Standing = Record<(typeof STANDING)[number], string | number | null>

const UNSETTLED = { slug: null, id: null, address: null, public_from: null, live: 0 }

export async function prepareSettling(connection: BackgroundConnection) {
  const anyTouched = await connection.prepare<object>('SELECT 1 FROM touched_slugs LIMIT 1')
  const anyRival = await connection.prepare<object>(
    `SELECT 1 FROM documents WHERE collection = ?1 AND wanted_slug = ?2
     UNION ALL SELECT 1 FROM documents WHERE collection = ?1 AND claimed_slug = ?2
     UNION ALL SELECT 1 FROM documents WHERE wanted_id = ?3 AND slug IS NOT NULL
     UNION ALL SELECT 1 FROM documents WHERE id = ?3 LIMIT 1`,
  )
  const next = await connection.prepare<Unplaced>(
    `SELECT key, path, slug, id, is_custom, parent, due_at
     FROM unplaced CROSS JOIN documents USING (key) WHERE unplaced.key > ? ORDER BY unplaced.key LIMIT 1`,
  )
  const customPage = await connection.prepare<Page>(
    `SELECT slug, parent, due_at FROM documents
     WHERE collection = '${PAGES.name}' AND claimed_slug = ? AND slug IS NOT NULL AND +is_custom`,
  )
  const idHolder = await connection.prepare<object>('SELECT 1 FROM documents WHERE id = ?')
  const setId = await connection.prepare('UPDATE documents SET id = ? WHERE key = ?')
  const setPlace = await connection.prepare(
    `UPDATE documents SET address = ?1, fault = ?2, public_from = ?3, live = coalesce(?3 <= ?4, 0)
     WHERE key = ?5`,
  )

  function freeIdFor(path: string): string {
    let id = idFromPath(path)
    while (idHolder.get([id])) id = idFromPath(`${path}/${id}`)
    return id
  }

  /** The one place that decides when a document is public: once it and all above it are due. */
  function placeOf(
    { path, slug, parent, due_at, is_custom }: Omit<Unplaced, 'key' | 'id'>,
    collections: Collections,
  ): Place {
    if (slug === null) return [null, null, null]
    if (!is_custom) return [addressIn(collections.of(path), slug), null, due_at]
    const ancestry = traceAncestry({ slug, parent, due_at }, (wanted) => customPage.get([wanted]))
    if ('fault' in ancestry) return [null, ancestry.fault, null]
    const dueAt = Math.max(...ancestry.chain.map((page) => page.due_at ?? Infinity))
    return [addressOfChain(ancestry.chain), null, dueAt === Infinity ? null : dueAt]
  }

  return {
    /**
     * What each of some rows that arrive together starts with. Most have no rival and no tree, and
     * so are settled at once.
     */
    standingsAmong(collections: Collections) {
      const claimed = new Set<string>()
      const claim = (name: string) => claimed.size < claimed.add(name).size
      return (columns: IndexEntry['columns']): Standing => {
        const { collection, wanted_slug: slug, wanted_id: id, path, due_at } = columns
        const isFirst = claim(`slug ${collection} ${slug}`) && claim(`id ${id}`)
        if (!isFirst || collection === PAGES.name || anyRival.get([collection, slug, id]))
          return UNSETTLED
        const alone = { path, slug, due_at, parent: null, is_custom: 0 }
        const [address, , public_from] = placeOf(alone, collections)
        const live = Number(public_from !== null && public_from <= Date.now())
        return { slug, id, address, public_from, live }
      }
    },

    async settle(collections: Collections, pause: Pause): Promise<void> {
      if (!anyTouched.get([])) return
      const now = Date.now()
      await connection.exec(SETTLE_SLUGS + SETTLE_IDS + TOUCH_DESCENDANTS)
      for (let row = next.get([0]); row; row = next.get([row.key])) {
        if (row.slug !== null && row.id === null) setId.run([freeIdFor(row.path), row.key])
        setPlace.run([...placeOf(row, collections), now, row.key])
        await pause()
      }
      await connection.exec(CLEAR)
    },
  }
}
