import { existsSync, readFileSync, realpathSync, renameSync, rmSync } from 'node:fs'
import { readFile, rm } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { digestOf } from '../digest.js'
import { makeFolderSynced, syncFolder, writeAtomically, writeSynced } from '../disk/durable.js'
import { unlessMissing } from '../disk/missing.js'
import { inParallel } from '../disk/parallel.js'
import { clearTemporaries, temporaryName } from '../disk/temporaries.js'
import { statOf } from '../disk/walk.js'
import { sitePathOf, type SourceChange, SourceChangedError } from './source.js'

/** It holds no absolute path, so that a site can be moved after a crash. */
interface RecordedStep {
  path: string
  /** The name of the synced file that takes its place. Without one, it is removed. */
  stagedName?: string
  replaces: string | null
}

const RECORDED_KEYS: (keyof RecordedStep)[] = ['path', 'stagedName', 'replaces']

interface Step extends RecordedStep {
  file: string
  staged?: string
}

/**
 * Stores changes so that a crash leaves every file whole. Changes that belong together are recorded
 * in `journal` first, and `recoverFromCrash` finishes them at the next start.
 */
export async function commitFiles(
  root: string,
  changes: SourceChange[],
  journal?: string,
): Promise<void> {
  const steps: Step[] = []
  try {
    // Removals go last: a change that is cut short leaves a copy too many, never one too few.
    const ordered = changes.toSorted((a, b) => Number(a.bytes === null) - Number(b.bytes === null))
    const folders = ordered
      .filter(({ bytes }) => bytes)
      .map(({ path }) => dirname(join(root, path)))
    for (const folder of new Set(folders)) if (!existsSync(folder)) await makeFolderSynced(folder)
    await inParallel(ordered.entries(), async ([number, change]) => {
      steps[number] = await stage(root, change)
    })
    if (journal) {
      await syncFoldersOf(steps)
      await writeAtomically(journal, JSON.stringify(steps, RECORDED_KEYS), `${journal}.tmp`)
    }
    const overtaken = steps.find(isOvertaken)
    if (overtaken) throw new SourceChangedError(sitePathOf(overtaken.path))
    await apply(steps)
  } catch (error) {
    await discard(Object.values(steps))
    throw error
  } finally {
    if (journal) await forget(journal)
  }
}

/** Finishes a change that was cut short, unless someone has edited its files since, and clears up. */
export async function recoverFromCrash(root: string, journal: string): Promise<void> {
  if (existsSync(journal)) {
    await apply(await unfinishedSteps(root, journal))
    await forget(journal)
  }
  await clearTemporaries(root)
}

/** What `recoverFromCrash` would do, for a reader that must leave the files alone. */
export async function unfinishedSteps(root: string, journal: string): Promise<Step[]> {
  const recorded = (await unlessMissing(readFile(journal, 'utf8'))) ?? '[]'
  const steps = (JSON.parse(recorded) as RecordedStep[]).map((step) => locate(root, step))
  const left = steps.filter(({ staged, file }) => existsSync(staged ?? file))
  return left.some(isOvertaken) ? [] : left
}

function locate(root: string, step: RecordedStep): Step {
  const named = join(root, step.path)
  if (step.stagedName === undefined) return { ...step, file: named }
  // Writing through a link keeps the link.
  const file = existsSync(named) ? realpathSync.native(named) : named
  return { ...step, file, staged: join(dirname(file), step.stagedName) }
}

async function stage(root: string, { path, bytes, replaces }: SourceChange): Promise<Step> {
  const step = locate(root, { path, replaces, stagedName: bytes ? temporaryName() : undefined })
  const existing = statOf(step.file)
  if (bytes && step.staged) {
    await writeSynced(step.staged, bytes, existing && Number(existing.mode) & 0o777)
  }
  return step
}

function isOvertaken({ file, replaces }: Step): boolean {
  return replaces !== (existsSync(file) ? digestOf(readFileSync(file)) : null)
}

/** The renames are synchronous, to leave another program the least time after `isOvertaken`. */
async function apply(steps: Step[]): Promise<void> {
  for (const { file, staged } of steps) {
    if (staged) renameSync(staged, file)
    else rmSync(file, { force: true })
  }
  await syncFoldersOf(steps)
}

async function syncFoldersOf(steps: Step[]): Promise<void> {
  await Promise.all([...new Set(steps.map(({ file }) => dirname(file)))].map(syncFolder))
}

async function discard(steps: Step[]): Promise<void> {
  for (const { staged } of steps) if (staged) await rm(staged, { force: true })
}

async function forget(journal: string): Promise<void> {
  await rm(journal, { force: true })
  await unlessMissing(syncFolder(dirname(journal)))
}
