import { diffLines, diffWordsWithSpace } from 'diff'

/** A run of lines that two texts share, or that differs between them. */
export interface Passage {
  before: string
  after: string
  isSame: boolean
}

export type Side = 'mine' | 'theirs' | 'both'

/** Two long texts with little in common would take minutes. They then differ as a whole. */
const GIVE_UP = { timeout: 400 }

const asLines = (text: string) => (text.trim() === '' ? '' : `${text.trim()}\n`)

export function passagesOf(one: string, other: string): Passage[] {
  const [before, after] = [asLines(one), asLines(other)]
  const parts = diffLines(before, after, GIVE_UP)
  if (!parts) return [{ before, after, isSame: false }]
  const passages: Passage[] = []
  for (const { value, added, removed } of parts) {
    const [last, isSame] = [passages.at(-1), !added && !removed]
    const passage = { before: added ? '' : value, after: removed ? '' : value, isSame }
    if (!last || last.isSame || isSame) passages.push(passage)
    else
      Object.assign(last, {
        before: last.before + passage.before,
        after: last.after + passage.after,
      })
  }
  return passages
}

export interface Piece {
  text: string
  isChanged: boolean
}

/** Each side of a passage, cut into the words that the other has too and those that it lacks. */
export function piecesOf({ before, after }: Pick<Passage, 'before' | 'after'>): [Piece[], Piece[]] {
  const parts = before && after ? diffWordsWithSpace(before, after, { timeout: 50 }) : undefined
  if (!parts) return [[{ text: before, isChanged: false }], [{ text: after, isChanged: false }]]
  const without = (other: 'added' | 'removed') =>
    parts
      .filter((part) => !part[other])
      .map(({ value, added, removed }) => ({ text: value, isChanged: added || removed }))
  return [without('added'), without('removed')]
}

/** The side that changed a passage of `base`, or both. `before` is theirs, and `after` mine. */
export function likelySide({ before: theirs, after: mine }: Passage, base: string): Side {
  const isOld = (text: string) => `\n${base}\n`.includes(`\n${text.trim()}\n`)
  if (theirs.trim() === '') return isOld(mine) ? 'theirs' : 'mine'
  if (mine.trim() === '') return isOld(theirs) ? 'mine' : 'theirs'
  if (isOld(theirs) === isOld(mine)) return 'both'
  return isOld(theirs) ? 'mine' : 'theirs'
}

export function combine(passages: Passage[], sideAt: (index: number) => Side): string {
  const chosen = passages.map(({ before: theirs, after: mine, isSame }, index) => {
    const side = isSame ? 'mine' : sideAt(index)
    if (side !== 'both') return side === 'mine' ? mine : theirs
    return mine && theirs ? `${mine}\n${theirs}` : mine + theirs
  })
  return chosen.join('').trimEnd()
}
