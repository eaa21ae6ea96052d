import { existsSync, readFileSync, realpathSync, renameSync, rmSync } from 'node:fs'
import { readFile, rm } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { digestOf } from '../digest.js'
import { makeFolderSynced, syncFolder, writeAtomically, writeSynced } from '../disk/durable.js'
import { unlessMissing } from '../disk/missing.js'
import { inParallel } from '../disk/parallel.js'
import { statOf } from '../disk/walk.js'
import { sitePathOf, type SourceChange, SourceChangedError } from './source.js'

interface Step {
  path: string
  file: string
  /** The synced file that takes the place of `file`. Without one, `file` is removed. */
  staged?: string
  replaces: string | null
}

/**
 * Stores changes so that a crash leaves every file whole. Changes that belong together are recorded
 * in `journal` first, and `completeCommit` finishes them at the next start.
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
      steps[number] = await stage(root, change, number)
    })
    if (journal) {
      await syncFoldersOf(steps)
      await writeAtomically(journal, JSON.stringify(steps), `${journal}.tmp`)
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

/** Finishes a change that a crash cut short, unless someone has edited its files since. */
export async function completeCommit(journal: string): Promise<void> {
  const left = await stepsLeftIn(journal)
  if (!left) return
  await (left.some(isOvertaken) ? discard(left) : apply(left))
  await forget(journal)
}

/** What `completeCommit` would do, for a reader that must leave the files alone. */
export async function unfinishedSteps(journal: string): Promise<Pick<Step, 'path' | 'staged'>[]> {
  const left = (await stepsLeftIn(journal)) ?? []
  return left.some(isOvertaken) ? [] : left
}

async function stepsLeftIn(journal: string): Promise<Step[] | undefined> {
  const recorded = await unlessMissing(readFile(journal, 'utf8'))
  if (recorded === undefined) return undefined
  return (JSON.parse(recorded) as Step[]).filter(({ staged, file }) => existsSync(staged ?? file))
}

async function stage(root: string, change: SourceChange, number: number): Promise<Step> {
  const { path, bytes, replaces } = change
  const named = join(root, path)
  if (bytes === null) return { path, file: named, replaces }

  const existing = statOf(named)
  // Writing through a link keeps the link.
  const file = existing ? realpathSync.native(named) : named
  // There is one writer, so the name can be fixed: the next save clears what a crash left.
  const staged = join(dirname(file), `.aerie-${number}.tmp`)
  await writeSynced(staged, bytes, existing && Number(existing.mode) & 0o777)
  return { path, file, staged, replaces }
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
