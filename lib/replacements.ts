// Edits of a text by position. There may be a great many, so they are made with pauses.
import { pauseIfLarge } from './large-texts.js'
import { timeSlices } from './time-slices.js'

export interface Replacement {
  start: number
  end: number
  text: string
}

/** Left apart until the end, the pieces of a long text would be many for the collector to trace. */
const PIECES_PER_JOIN = 2000

/**
 * Makes the replacements that each place asks for. They must come in the order of the text, and
 * one that overlaps the one before is passed over.
 */
export async function replaceAt<Place>(
  text: string,
  places: Iterable<Place>,
  replacementsAt: (place: Place) => Replacement[],
): Promise<string> {
  await pauseIfLarge(text)
  const [pieces, pause] = [[] as string[], timeSlices()]
  const joined: string[] = []
  let done = 0
  for (const place of places) {
    for (const replacement of replacementsAt(place)) {
      if (replacement.start < done) continue
      pieces.push(text.slice(done, replacement.start), replacement.text)
      done = replacement.end
    }
    if (pieces.length >= PIECES_PER_JOIN) joined.push(pieces.splice(0).join(''))
    await pause()
  }
  await pauseIfLarge(text)
  const edited = [...joined, ...pieces, text.slice(done)].join('')
  await pauseIfLarge(edited)
  return edited
}

/** In any order. Of replacements that overlap, the one that starts first is made. */
export function applyReplacements(text: string, replacements: Replacement[]): Promise<string> {
  const inOrder = replacements.toSorted((a, b) => a.start - b.start)
  return replaceAt(text, inOrder, (replacement) => [replacement])
}
