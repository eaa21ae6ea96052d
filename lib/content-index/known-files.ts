import { folderOf } from '../collections.js'
import type { SourceEntry } from '../source/source.js'
import type { BackgroundConnection } from '../sqlite/background-connection.js'

/** A path, and the digest that the index has for it. Null if it has never seen the file. */
export type KnownFile = [path: string, digest: string | null]

const UNSEEN_AT_ONCE = 500

/** How the files that the index knows compare with the source. For use during a batch. */
export async function prepareKnownFiles(connection: BackgroundConnection) {
  const prepare = connection.prepare.bind(connection)
  const findDigests = await prepare<{ json: string }>(
    `SELECT json_group_array(json_array(value, digest)) AS json
     FROM json_each(?) LEFT JOIN files ON files.path = value`,
  )
  const findChanged = await prepare<{ json: string }>(
    `SELECT json_group_array(json_array(key, digest)) AS json
     FROM json_each(?) LEFT JOIN files ON files.path = key WHERE value IS NOT version`,
  )
  const addSeen = await prepare('INSERT OR IGNORE INTO seen SELECT key FROM json_each(?)')
  const forgetSeen = await prepare('DELETE FROM seen')
  // "0" is the character after "/", so this range is all that lies below the folder.
  const findUnseen = await prepare<{ json: string }>(
    `SELECT json_group_array(path) AS json FROM (
       SELECT path FROM files WHERE path > ?2 AND path < ?1 || '0' AND path NOT IN seen
       ORDER BY path LIMIT ${UNSEEN_AT_ONCE})`,
  )
  const findFileFrom = await prepare<{ path: string }>(
    'SELECT path FROM files WHERE path >= ? ORDER BY path LIMIT 1',
  )

  return {
    async at(paths: string[]): Promise<KnownFile[]> {
      await connection.idle()
      return JSON.parse(findDigests.get([JSON.stringify(paths)])?.json ?? '[]') as KnownFile[]
    },

    /** Notes that these files exist, and returns those that are new or changed. */
    async see(entries: SourceEntry[]): Promise<KnownFile[]> {
      // As text, since an object with a thousand keys is dear.
      const pairs = entries.map(
        ({ path, version }) => `${JSON.stringify(path)}:${JSON.stringify(version)}`,
      )
      const json = `{${pairs.join()}}`
      await connection.idle()
      addSeen.run([json])
      return JSON.parse(findChanged.get([json])?.json ?? '[]') as KnownFile[]
    },

    /** The known files below a folder that `see` has not been shown since the last call. */
    async *unseenBelow(folder: string): AsyncGenerator<string[]> {
      for (let after: string | undefined = `${folder}/`; after !== undefined;) {
        await connection.idle()
        const paths = JSON.parse(findUnseen.get([folder, after])?.json ?? '[]') as string[]
        if (paths.length > 0) yield paths
        after = paths[UNSEEN_AT_ONCE - 1]
      }
      await connection.idle()
      forgetSeen.run([])
    },

    /** The top folders, other than these, in which files are known. */
    async foldersBeside(folders: string[]): Promise<string[]> {
      await connection.idle()
      const found: string[] = []
      for (let row = findFileFrom.get(['']); row;) {
        const folder = folderOf(row.path)
        if (!folders.includes(folder)) found.push(folder)
        row = findFileFrom.get([`${folder}0`])
      }
      return found
    },
  }
}
