import type { Connection } from '../sqlite/connection.js'
import { timeSlices } from '../time-slices.js'
import { ownerOf, SIDECAR_SUFFIX } from './names.js'
import { stampOf, type UploadsFolder } from './uploads-folder.js'

const PAGE_ROWS = 200

// Tables, not sets, so that memory does not grow with the number of files.
const PREPARE = `
  CREATE TEMP TABLE IF NOT EXISTS listed (path TEXT PRIMARY KEY, stamp TEXT, owner TEXT);
  CREATE TEMP TABLE IF NOT EXISTS differing (path TEXT PRIMARY KEY);
  DELETE FROM listed;
  DELETE FROM differing;`

const ADD_LISTED = `
  INSERT OR REPLACE INTO listed SELECT value ->> 0, value ->> 1, value ->> 2 FROM json_each(?)`

const ADD_CHANGED = `
  INSERT OR IGNORE INTO differing
  SELECT file.path FROM listed file
    LEFT JOIN listed sidecar ON sidecar.path = file.path || '${SIDECAR_SUFFIX}'
    LEFT JOIN files known ON known.path = file.path
  WHERE file.owner = file.path
    AND (known.stamp IS NOT file.stamp OR known.sidecarStamp IS NOT sidecar.stamp)`

const addGone = (condition: string) => `
  INSERT OR IGNORE INTO differing
  SELECT path FROM files WHERE (${condition}) AND path NOT IN (SELECT path FROM listed)`

/** `0` is the character after `/`. */
const AT_OR_BELOW = `path = ?1 OR (path > ?1 || '/' AND path < ?1 || '0')`

/**
 * The files at or below some paths that are new, changed or gone, by the size and time of each
 * and of its sidecar, a page at a time. Only one comparison may run at once.
 */
export async function* findDifferences(
  database: Connection,
  folder: UploadsFolder,
  paths: string[],
): AsyncGenerator<string[]> {
  const pause = timeSlices()
  const isEverything = paths.includes('')
  const tops = isEverything ? [] : [...new Set(paths.map(ownerOf))]
  const listed: string[][] = []
  const flush = () => database.prepare(ADD_LISTED).run([JSON.stringify(listed.splice(0))])

  database.exec(PREPARE)
  for (const top of isEverything ? [''] : tops.flatMap((path) => [path, path + SIDECAR_SUFFIX])) {
    for await (const entry of folder.list(top)) {
      if (listed.push([entry.path, stampOf(entry), ownerOf(entry.path)]) >= PAGE_ROWS) flush()
      await pause()
    }
  }
  flush()
  database.exec(ADD_CHANGED)
  if (isEverything) database.exec(addGone('true'))
  for (const top of tops) database.prepare(addGone(AT_OR_BELOW)).run([top])

  const paging = `SELECT path FROM differing WHERE path > ? ORDER BY path LIMIT ${PAGE_ROWS}`
  for (let after: string | undefined = ''; after !== undefined;) {
    const page: string[] = database.all<{ path: string }>(paging, [after]).map(({ path }) => path)
    if (page.length > 0) yield page
    after = page.at(-1)
  }
}
