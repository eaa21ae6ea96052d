import { textOfHtml } from '../output/html-text.js'
import { LongHtml } from '../output/long-html.js'
import { toCharacters } from '../values/conversions.js'
import { Mark, marksOf, withMark } from '../values/marked.js'
import { type Filter, textInput } from './filter.js'

/** Spells out each tag: a looser pattern could cut inside an attribute and expose its text. */
const HEADING = /^\s*<h1(?: id="[^"]*")?>(?:[^<]|<\/?(?:em|strong|code)>)*<\/h1>\s*/
const LONGEST_HEADING = 4096

const comparable = (words: string) => words.trim().toLowerCase()

/** Looks only at the opening, so a body of any length costs the same. */
export const withoutTitle: Filter = (input, [title], { store, meter }) => {
  const body = textInput(input)
  if (marksOf(body) !== Mark.html) return body
  const opening = (body instanceof LongHtml ? body.opening : body.toString()).slice(
    0,
    LONGEST_HEADING,
  )
  meter.spend(opening.length)
  const [heading] = HEADING.exec(opening) ?? []
  if (heading === undefined) return body
  if (comparable(textOfHtml(heading, meter)) !== comparable(toCharacters(title, store))) return body
  if (body instanceof LongHtml) return body.after(heading.length)
  return withMark(body.toString().slice(heading.length), Mark.html)
}
