import { mebibytes } from '../sizes.js'
import type { BackgroundConnection } from '../sqlite/background-connection.js'

/** How much text may wait in memory for the full-text index. */
const UNSEARCHED_LIMIT = mebibytes(1)

const KEY_AT_PATH = '(SELECT key FROM documents WHERE path = ?)'

/** Keeps the tables that a search reads. Text waits in `unsearched`, to be split off the event loop. */
export async function prepareFullText(connection: BackgroundConnection) {
  const prepare = connection.prepare.bind(connection)
  const addWaiting = await prepare('INSERT INTO unsearched VALUES (?, ?, ?, ?)')
  const deleteWaiting = await prepare(`DELETE FROM unsearched WHERE key = ${KEY_AT_PATH}`)
  const deleteWords = await prepare(`DELETE FROM search WHERE rowid = ${KEY_AT_PATH}`)
  const deleteTitle = await prepare(`DELETE FROM titles WHERE rowid = ${KEY_AT_PATH}`)
  let waiting = 0

  async function flush(): Promise<void> {
    waiting = 0
    await connection.exec(
      `INSERT INTO search (rowid, title, summary, body) SELECT * FROM unsearched;
       INSERT INTO titles (rowid, title) SELECT key, title FROM unsearched;
       DELETE FROM unsearched`,
    )
  }

  return {
    flush,

    async add(key: number, texts: string[]): Promise<void> {
      addWaiting.run([key, ...texts])
      for (const text of texts) waiting += text.length
      if (waiting > UNSEARCHED_LIMIT) await flush()
    },

    /** Call it while the document's row is still there. */
    remove(path: string): void {
      if (deleteWaiting.run([path]).changes > 0) return
      deleteWords.run([path])
      deleteTitle.run([path])
    },

    /** For a first filling: one merge at the end is cheaper than many, and leaves one segment to search. */
    async fill(work: () => Promise<void> | void): Promise<void> {
      await connection.exec("INSERT INTO search (search, rank) VALUES ('automerge', 0)")
      await work()
      await flush()
      await connection.exec(
        `INSERT INTO search (search) VALUES ('optimize');
         INSERT INTO titles (titles) VALUES ('optimize');
         INSERT INTO search (search, rank) VALUES ('automerge', 4)`,
      )
    },
  }
}
