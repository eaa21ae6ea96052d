import { lstatSync, mkdirSync, renameSync } from 'node:fs'
import { readFile, rm } from 'node:fs/promises'
import { dirname, relative, resolve } from 'node:path'
import { syncFolder, writeAtomically } from './durable.js'
import { unlessMissing } from './missing.js'

export interface Move {
  from: string
  to: string
}

/** Paths are relative to the journal's folder. The inode tells whether the move has happened. */
interface RecordedMove extends Move {
  inode: string | undefined
}

const inodeOf = (path: string) =>
  lstatSync(path, { bigint: true, throwIfNoEntry: false })?.ino.toString()

/** Whether anything has this name, even a broken link. */
export const isTaken = (path: string): boolean => inodeOf(path) !== undefined

/** Makes all the renames, in order, or none. After a crash, `undoMoves` sees to that. */
export async function moveAll(moves: Move[], journal: string): Promise<void> {
  const base = dirname(journal)
  const recorded = moves.map(({ from, to }): RecordedMove => {
    return { from: relative(base, from), to: relative(base, to), inode: inodeOf(from) }
  })
  await writeAtomically(journal, JSON.stringify(recorded), `${journal}.tmp`)
  try {
    for (const { from, to } of moves) renameSync(from, to)
    await commit(moves, journal)
  } catch (error) {
    await undoMoves(journal)
    throw error
  }
}

/** Takes back what an unfinished `moveAll` did. It can itself be cut short and run again. */
export async function undoMoves(journal: string): Promise<void> {
  const recorded = await unlessMissing(readFile(journal, 'utf8'))
  if (recorded === undefined) return
  const undone: Move[] = []
  for (const move of (JSON.parse(recorded) as RecordedMove[]).toReversed()) {
    const [from, to] = [resolve(dirname(journal), move.from), resolve(dirname(journal), move.to)]
    if (move.inode === undefined || inodeOf(to) !== move.inode || isTaken(from)) continue
    mkdirSync(dirname(from), { recursive: true })
    renameSync(to, from)
    undone.push({ from, to })
  }
  await commit(undone, journal)
}

async function commit(moves: Move[], journal: string): Promise<void> {
  const folders = new Set(moves.flatMap(({ from, to }) => [dirname(from), dirname(to)]))
  for (const folder of folders) await syncFolder(folder)
  await rm(journal)
  await syncFolder(dirname(journal))
}
