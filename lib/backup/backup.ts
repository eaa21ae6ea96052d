import { link, rename } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { contains } from '../disk/containment.js'
import { makeFolderSynced, syncFolder, writeSynced } from '../disk/durable.js'
import { isTaken } from '../disk/moves.js'
import { statOf } from '../disk/walk.js'
import { FOLDERS } from '../media/names.js'
import { capture } from './capture.js'
import { BackupError, reasonOf } from './errors.js'
import { counter, type Job } from './job.js'
import { OWN_THEMES } from './layout.js'
import { type Manifest, type Summary, summaryOf } from './manifest.js'
import { type Contents, pack } from './packing.js'
import { SiteCopy } from './site-copy.js'
import { SiteFiles } from './site-files.js'
import { inWorkspace, type Workspace } from './workspace.js'

const SERVED_FOLDERS = [
  'themes',
  'content/themes',
  'content/uploads',
  // Each may be a link to another disk.
  ...Object.values(FOLDERS).map((name) => `content/uploads/${name}`),
]

/** Writes one moment of a site to an archive, whether or not it is being served. */
export async function backUp(job: Job): Promise<Summary> {
  try {
    checkDestination(job)
    await makeFolderSynced(dirname(job.file))
    return await inWorkspace(dirname(job.file), async (workspace) => {
      const manifest = await writeArchive(job, workspace)
      await publish(job, workspace.archive)
      return summaryOf(job.file, manifest)
    })
  } catch (error) {
    throw new BackupError(reasonOf(error, job.signal))
  }
}

function checkDestination({ site, file, force }: Job): void {
  const stats = statOf(file)
  if (stats?.isDirectory()) throw new Error(`${file} is a folder, so name a file in it`)
  if (stats && !stats.isFile()) throw new Error(`${file} is not a regular file`)
  if (!force && isTaken(file)) throw new Error(`${file} exists, and only --force replaces it`)
  const served = SERVED_FOLDERS.find((folder) => contains(join(site.dir, folder), file))
  if (served) throw new Error(`an archive holds secrets, and what is in ${served} is public`)
}

async function writeArchive(job: Job, workspace: Workspace): Promise<Manifest> {
  const files = new SiteFiles(job.site, job.file)
  const onCopy = counter(job, 'copying')
  const copy = new SiteCopy(files, { folder: workspace.copies, signal: job.signal, onCopy })
  async function write(contents: Contents): Promise<Manifest> {
    const { bytes, manifest } = pack(job, contents)
    await writeSynced(workspace.archive, bytes, 0o600)
    return manifest
  }

  let moment
  try {
    if (!job.cluster) {
      moment = await capture(job, copy, files.roots)
      return await write({ ...moment, ...(await copy.finish()) })
    }
    if (files.roots.includes(OWN_THEMES)) await copy.refresh(OWN_THEMES)
    const own = await copy.finish()
    const { withClusterContents } = await import('./cluster/capture.js')
    return await withClusterContents(job.cluster, (contents) =>
      write({ ...contents, files: [...contents.files, ...own.files], leftOut: own.leftOut }),
    )
  } finally {
    copy.close()
    moment?.state?.close()
  }
}

/** Unlike a rename, a link fails if a file has taken the name meanwhile. Some disks have none. */
async function publish(job: Job, written: string): Promise<void> {
  await link(written, job.file).catch(async () => {
    checkDestination(job)
    await rename(written, job.file)
  })
  await syncFolder(dirname(job.file))
}
