import type { ChangeReader } from '../content-index/changes.js'
import { readFact, writeFact } from '../state/facts.js'
import type { State } from '../state/tables.js'

/** How far history has followed the index. It is stored along with what it has recorded. */
export interface Position {
  index: string
  /** The number of the last change that was looked at. */
  after: number
  /** Changes up to this number are what the site held when history began, and so are no news. */
  foundUntil: number
  /** A new index cannot tell what went away, so every head after this id is still to be checked. */
  headsAfter: string | null
}

export async function readPosition(state: State): Promise<Position | undefined> {
  const stored = await readFact(state, 'history-position')
  return stored === undefined ? undefined : (JSON.parse(stored) as Position)
}

export function writePosition(state: State, position: Position): Promise<void> {
  return writeFact(state, 'history-position', JSON.stringify(position))
}

/** The same position if it belongs to this index, and else the start of this one. */
export function positionIn(changes: ChangeReader, position: Position | undefined): Position {
  const index = changes.identity()
  if (position?.index === index && position.after <= changes.last()) return position
  const hasBegun = position !== undefined && position.after >= position.foundUntil
  return { index, after: 0, foundUntil: hasBegun ? 0 : changes.last(), headsAfter: '' }
}
