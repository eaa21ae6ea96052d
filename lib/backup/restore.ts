import { existsSync, mkdirSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { writeSynced } from '../disk/durable.js'
import { STATE_FILES } from '../disk/state-folder.js'
import { isClutter } from '../disk/walk.js'
import { pauseWrites } from '../disk/write-gate.js'
import { DamagedArchiveError } from '../zip/reader.js'
import { BackupArchive } from './archive.js'
import { reasonOf, RestoreError } from './errors.js'
import { counter, type Job } from './job.js'
import { CONTENT, fileAt, SITE_STATE, TRASH } from './layout.js'
import { type LeftOut, type Restored, type Summary, summaryOf } from './manifest.js'
import { Replacement } from './replacement.js'
import { loadState } from './state-loading.js'
import { Target } from './target.js'
import { unpackFiles } from './unpacking.js'

export async function restore(job: Job): Promise<Restored> {
  function refuse(error: unknown): never {
    const reason = reasonOf(error, job.signal)
    const isDamage = error instanceof DamagedArchiveError && !job.signal?.aborted
    throw new RestoreError(isDamage ? `${job.file} is damaged (${reason})` : reason)
  }
  if (job.cluster) {
    const { restoreCluster } = await import('./cluster/restore.js')
    return restoreCluster(job, job.cluster).catch(refuse)
  }

  const target = new Target(job)
  let summary: Summary | undefined
  try {
    summary = await replaceSite(job, target).catch(refuse)
    return { ...summary, dir: job.site.dir, keptAside: await target.clearWorkspaces() }
  } finally {
    await target.release(summary !== undefined)
  }
}

/** Checks an archive whole, unpacks it out of sight, and then moves all of it into place. */
async function replaceSite(job: Job, target: Target): Promise<Summary> {
  const archive = await BackupArchive.open(job.file, job.signal)
  try {
    target.check()
    await archive.verify(counter(job, 'checking', archive.entryCount))
    await target.claim()
    const replacement = new Replacement()
    const leftOut = await stage(job, archive, replacement)

    // A backup of the target that runs meanwhile then finds the one site or the other.
    const pause = await pauseWrites(job.site.stateDir, job.signal)
    try {
      target.check()
      await makeWay(job, archive.manifest.wasServed, replacement)
      job.signal?.throwIfAborted()
      await replacement.commit(target.journal)
    } finally {
      pause.end()
    }
    const summary = summaryOf(job.file, archive.manifest)
    return { ...summary, leftOut: [...summary.leftOut, ...leftOut] }
  } finally {
    archive.close()
  }
}

/** Returns what the archive has and the site will not. */
async function stage(job: Job, archive: BackupArchive, into: Replacement): Promise<LeftOut[]> {
  const { site } = job
  const { state } = archive.manifest
  const count = counter(job, 'unpacking', archive.entryCount)
  const database = join(site.stateDir, STATE_FILES.database)
  const leftOut = state ? await loadState(archive, state, into.stage(database), count) : []

  /** A folder that exists stays, as it may be a mount, a link or a repository. Its parts change. */
  function placeOf(path: string): string {
    const names = path.split('/')
    const [top = ''] = names
    const depth = top !== TRASH && existsSync(fileAt(site, top)) ? 2 : 1
    return join(into.stage(fileAt(site, names.slice(0, depth).join('/'))), ...names.slice(depth))
  }
  if (!existsSync(fileAt(site, CONTENT))) mkdirSync(placeOf(CONTENT))
  await unpackFiles(archive, placeOf, count)
  return leftOut
}

/** Nothing of the site that was here may show through the one that arrives. */
async function makeWay({ site }: Job, wasServed: boolean, replacement: Replacement) {
  const content = fileAt(site, CONTENT)
  for (const name of existsSync(content) ? readdirSync(content) : []) {
    if (!isClutter(name) && name !== 'lost+found') replacement.setAside(join(content, name))
  }
  for (const name of SITE_STATE.precious) replacement.setAside(join(site.stateDir, name))
  for (const name of SITE_STATE.disposable) replacement.discard(join(site.stateDir, name))

  const serverLock = join(site.stateDir, STATE_FILES.serverLock)
  if (!wasServed) replacement.discard(serverLock)
  else if (!existsSync(serverLock)) await writeSynced(replacement.stage(serverLock), '')
}
