import { createHash } from 'node:crypto'
import { existsSync, lstatSync, readdirSync, readFileSync } from 'node:fs'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { backUp } from '../../lib/backup/backup.js'
import { restore } from '../../lib/backup/restore.js'
import { Connection } from '../../lib/sqlite/connection.js'
import { openArchive } from '../../lib/zip/reader.js'

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex')

export async function scratch(t) {
  const dir = await mkdtemp(join(tmpdir(), 'aerie-test-'))
  t.teardown(() => rm(dir, { recursive: true, force: true, maxRetries: 3 }))
  return dir
}

const jobOf = (dir, file, { stateDir = join(dir, '.aerie'), ...rest } = {}) => ({
  site: { dir, stateDir },
  file,
  ...rest,
})

export const backUpTo = (file, dir, options?) => backUp(jobOf(dir, file, options))
export const restoreTo = (dir, file, options?) => restore(jobOf(dir, file, options))

/** A backup of the site in `dir`, in a folder of its own. */
export async function backupOf(t, dir, options?) {
  const file = join(await scratch(t), 'site.zip')
  await backUpTo(file, dir, options)
  return file
}

/** The folder that a backup of the site in `dir` is restored to. */
export async function cloneOf(t, dir, options?) {
  const clone = join(await scratch(t), 'clone')
  await restoreTo(clone, await backupOf(t, dir, options))
  return clone
}

/** Everything below a folder, hidden or not. A file is its digest, its mode and its time. */
export function treeOf(dir) {
  const paths = existsSync(dir) ? readdirSync(dir, { recursive: true }) : []
  return Object.fromEntries(
    paths.sort().map((path) => {
      const stats = lstatSync(join(dir, path), { bigint: true })
      if (!stats.isFile()) return [path, 'folder']
      // Its time is how a pause shows that it is alive.
      if (path.endsWith('pause.lock')) return [path, 'lock']
      const bytes = readFileSync(join(dir, path))
      return [path, `${sha256(bytes)} ${stats.mode.toString(8)} ${stats.mtimeNs / 1000n}`]
    }),
  )
}

export const filesOf = (dir) =>
  Object.fromEntries(Object.entries(treeOf(dir)).filter(([, what]) => what !== 'folder'))

/** Every row of every table, with each value as its type and its bytes. */
export function stateOf(stateDir) {
  const connection = new Connection(join(stateDir, 'state.db'))
  const names = (query) => connection.all(query).map(({ name }) => name)
  const tables = names(
    "select name from sqlite_master where type = 'table' and name not glob 'kysely_*'",
  ).map((table) => {
    const columns = names(`select name from pragma_table_info('${table}')`)
    const cells = columns.map((name) => `typeof("${name}") || ':' || hex("${name}") as "${name}"`)
    return [table, connection.all(`select ${cells} from "${table}" order by _rowid_`)]
  })
  connection.close()
  return Object.fromEntries(tables)
}

/** The entries of a zip, by name. */
export async function entriesOf(file) {
  const zip = await openArchive(file)
  const entries = {}
  for (const entry of await zip.entries()) entries[entry.name] = await buffer(entry.read())
  zip.close()
  return entries
}
