import type { IndexReader } from '../content-index/reader.js'
import { readFact, writeFact } from '../state/facts.js'
import type { State } from '../state/tables.js'

/** How far history has followed the index. It is stored along with what it has recorded. */
export interface Position {
  index: string
  /** The folders that it had. Files in others can go without its noticing. */
  folders: string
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
export function positionIn(
  { changes, collections }: IndexReader,
  position: Position | undefined,
): Position {
  const [index, folders] = [changes.identity(), collections.folders.join()]
  if (position?.index === index && position.after <= changes.last()) {
    return position.folders === folders ? position : { ...position, folders, headsAfter: '' }
  }
  const hasBegun = position !== undefined && position.after >= position.foundUntil
  return { index, folders, after: 0, foundUntil: hasBegun ? 0 : changes.last(), headsAfter: '' }
}
