import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { prepareBlob } from '../../cluster/blob-changes.js'
import { columnsOf } from '../../cluster/file-changes.js'
import type { Objects } from '../../cluster/objects/objects.js'
import { STAGING } from '../../cluster/schemas.js'
import { type Database, stateIn } from '../../cluster/tables.js'
import { inParallel } from '../../disk/parallel.js'
import { migrate } from '../../state/migrate.js'
import type { BackupArchive } from '../archive.js'
import { CONTENT, OWN_THEMES } from '../layout.js'
import { entryOfFile, type FileRecord, type LeftOut } from '../manifest.js'
import { loadTables } from '../state-loading.js'
import { placeInCluster } from './places.js'
import { stateTablesIn } from './state-rows.js'

interface Loading {
  archive: BackupArchive
  staged: Database
  objects: Objects
  /** The site folder of the nodes. */
  dir: string
  onEntry: () => void
}

/** Fills a staged site from an archive. Returns what the archive has and the site will not. */
export async function loadArchive(loading: Loading): Promise<LeftOut[]> {
  const { archive, staged, onEntry } = loading
  const { state } = archive.manifest
  const leftOut: LeftOut[] = []
  if (state) {
    await migrate(stateIn(staged), { schema: STAGING, last: state.migration })
    const made = new Set((await stateTablesIn(staged, STAGING)).keys())
    const load = (into: Database) => loadTables(archive, state.tables, stateIn(into), made, onEntry)
    leftOut.push(...(await staged.transaction().execute(load)))
  }

  const placeOfTheme = themePlacer(loading, leftOut)
  await inParallel(archive.manifest.files, async (record) => {
    const path = record.path.startsWith(`${OWN_THEMES}/`) ? placeOfTheme(record.path) : record.path
    if (path !== undefined) await loadFile(loading, record, path)
    onEntry()
  })
  return leftOut
}

/** A theme that was kept with the site's code is installed, unless the nodes have it with theirs. */
function themePlacer({ archive, dir }: Loading, leftOut: LeftOut[]) {
  const folderOf = (path: string, depth: number) => path.split('/', depth).join('/')
  const installed = new Set(archive.manifest.files.map(({ path }) => folderOf(path, 3)))
  return (path: string): string | undefined => {
    const theme = folderOf(path, 2)
    if (existsSync(join(dir, theme))) return undefined
    if (!installed.has(`${CONTENT}/${theme}`)) return `${CONTENT}/${path}`
    if (leftOut.some((each) => each.path === theme)) return undefined
    leftOut.push({ path: theme, level: 'warning', reason: 'has the name of an installed theme' })
    return undefined
  }
}

async function loadFile({ archive, staged, objects }: Loading, record: FileRecord, path: string) {
  const place = placeInCluster({ ...record, path })
  const content = archive.read(entryOfFile(record.path))
  const facts = { modified_us: Math.round(record.modifiedUs), mode: record.mode }
  if ('file' in place) {
    const row = { ...columnsOf(place.file, await buffer(content)), ...facts }
    await staged.insertInto('store_files').values(row).execute()
  } else {
    const row = { ...(await prepareBlob(staged, objects, place.blob, content)), ...facts }
    await staged.insertInto('store_blobs').values(row).execute()
  }
}
