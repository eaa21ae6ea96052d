import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { STATE_FILES } from '../disk/state-folder.js'
import { pauseWrites } from '../disk/write-gate.js'
import { ownerOf, SIDECAR_SUFFIX } from '../media/names.js'
import { unfinishedSteps } from '../source/file-commit.js'
import { covers, DATA_FOLDER, sitePathOf } from '../source/source.js'
import type { Job } from './job.js'
import { TRASH } from './layout.js'
import type { SiteCopy } from './site-copy.js'
import { StateSnapshot } from './state-snapshot.js'

/** What goes with the copy of the files, from the same moment. */
export interface Moment {
  createdAt: string
  wasServed: boolean
  state: StateSnapshot | undefined
}

const UPLOADS = 'content/uploads'
const FREE_PASSES = 3
/** So few changes are copied in no noticeable time. */
const FEW_CHANGES = 100
const PAUSES = 3
const SETTLING_PASSES = 20

/**
 * Brings `copy` to one moment of the site. Files are copied while writes go on. Writes then pause
 * for as long as it takes to look at each file again, and to copy the few that have changed.
 */
export async function capture(job: Job, copy: SiteCopy, roots: string[]): Promise<Moment> {
  for (let pass = 0; pass < FREE_PASSES; pass++) {
    const changed = await refreshAll(copy, roots)
    if (pass > 0 && changed.length <= FEW_CHANGES) break
  }
  copy.isHurried = true

  for (let attempt = 0; attempt < PAUSES; attempt++) {
    job.onProgress?.({ step: 'waiting', done: 0, total: 0 })
    const pause = await pauseWrites(job.site.stateDir, job.signal)
    const moment = await catchUp(job, copy, roots).catch((error: unknown) => {
      pause.end()
      throw error
    })
    if (pause.end()) return moment
    moment.state?.close()
  }
  throw new Error('the machine is too busy to hold the site still for a moment')
}

async function catchUp({ site }: Job, copy: SiteCopy, roots: string[]): Promise<Moment> {
  const inState = (name: string) => join(site.stateDir, name)
  await settleBlobs(copy, await refreshAll(copy, roots))

  // With no write running, a journal is that of a crash. The site itself is left to its server.
  const unfinished = await unfinishedSteps(
    join(site.dir, DATA_FOLDER),
    inState(STATE_FILES.journal),
  )
  for (const { path, staged } of unfinished) {
    if (staged) await copy.take(sitePathOf(path), staged)
    else copy.drop(sitePathOf(path))
  }
  const state = await snapshotWithTrash(copy, inState(STATE_FILES.database))
  const wasServed = existsSync(inState(STATE_FILES.serverLock))
  return { createdAt: new Date().toISOString(), wasServed, state }
}

/**
 * Uploads go to the trash and back without pausing. One that was missing from the uploads has its
 * row and its bytes in the trash, unless it has been put back since: then the uploads have it.
 */
async function snapshotWithTrash(copy: SiteCopy, file: string): Promise<Moment['state']> {
  for (let pass = 1; ; pass++) {
    const state = StateSnapshot.take(file)
    const changed = await copy.refresh(TRASH).catch((error: unknown) => {
      state?.close()
      throw error
    })
    if (changed.every((path) => copy.copies.has(path)) || pass === SETTLING_PASSES) return state
    state?.close()
    await settleBlobs(copy, await copy.refresh(UPLOADS))
  }
}

async function refreshAll(copy: SiteCopy, roots: string[]): Promise<string[]> {
  const changed: string[][] = []
  for (const root of roots) changed.push(await copy.refresh(root))
  return changed.flat()
}

/**
 * Uploading and installing do not pause. An upload with its sidecar, or a theme's folder, that was
 * seen to change is therefore looked at again until two looks agree.
 */
async function settleBlobs(copy: SiteCopy, changed: string[]): Promise<void> {
  const uploads = changed.filter((path) => covers(UPLOADS, path)).map(ownerOf)
  for (const upload of new Set(uploads)) {
    await settle(async () => {
      const hasChanged = await copy.refreshFile(upload)
      return (await copy.refreshFile(upload + SIDECAR_SUFFIX)) || hasChanged
    })
  }
  const themes = changed.flatMap((path) => /^content\/themes\/[^/]+/.exec(path) ?? [])
  for (const theme of new Set(themes)) {
    await settle(async () => (await copy.refresh(theme)).length > 0)
  }
}

/** What never rests, such as a file that is still arriving by hand, is kept as last seen. */
async function settle(hasChanged: () => Promise<boolean>): Promise<void> {
  for (let pass = 0; pass < SETTLING_PASSES; pass++) if (!(await hasChanged())) return
}
