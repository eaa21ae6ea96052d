import { splitsPair } from '../../long-text.js'
import { COST, type Meter } from '../limits.js'
import { escapeText } from '../output/escapes.js'
import { textOfHtml } from '../output/html-text.js'
import { hasUnsafeScheme } from '../output/urls.js'
import { toText } from '../values/conversions.js'
import {
  charactersOf,
  commonMark,
  concatenate,
  forEachPiece,
  isText,
  Mark,
  marksOf,
  type Text,
  withMark,
} from '../values/marked.js'
import { type Filter, type Filters, refuse, textInput, wholeArgument } from './filter.js'

const ELLIPSIS = '...'
/** For each character of a string that is cut at every space. */
const SPLITTING_COST = 4
/** For each character: outside ASCII the mapping is slow, and one letter may become three. */
const CASE_COST = 4

export const stringFilters: Filters = {
  capitalize: keepingMark((text) => text.replace(/^./su, (first) => first.toUpperCase())),
  lowercase: changingCase((text) => text.toLowerCase()),
  uppercase: changingCase((text) => text.toUpperCase()),
  trim: keepingMark((text) => text.trim()),
  removeSpaces: keepingMark((text, meter) => {
    meter.spend(text.length * SPLITTING_COST)
    return meter.escape(text, (slice) => slice.replace(/\s+/g, ''))
  }),

  escape: (input, _, { meter }) =>
    withMark(escapeText(charactersOf(textInput(input), meter), meter), Mark.html),

  preserveSpaces(input, _, { store, meter }) {
    const { words, mark } = reduceToWords(toText(input, store), meter)
    const markup = mark === Mark.raw ? words : escapeText(words, meter)
    const spaced = meter.escape(markup, (slice) => slice.replace(/\s/g, '&nbsp;'))
    return withMark(spaced, Mark.html)
  },

  slugify(input, _, { meter }) {
    const text = charactersOf(textInput(input), meter)
    meter.spend(text.length * 3 * SPLITTING_COST)
    return text
      .toLowerCase()
      .replace(/\s+/g, '-')
      .replace(/[^a-z0-9_-]+/g, '')
      .replace(/--+/g, '-')
      .replace(/^-|-$/g, '')
  },

  toLink(input, [label, isExternal, hasRel], { meter }) {
    if (!isText(label)) return refuse('a string as the text of the link', label)
    const url = charactersOf(textInput(input), meter)
    const href = hasUnsafeScheme(url) ? '#' : escapeText(url, meter)
    const rel = hasRel ? ' rel="external noopener noreferrer"' : ''
    const extra = isExternal ? `target="_blank"${rel}` : ''
    const text = escapeText(charactersOf(label, meter), meter)
    meter.spend(COST.object)
    return withMark(`<a href="${href}" ${extra}>${text}</a>`, Mark.html)
  },

  truncate(input, [limit], { store, meter }) {
    const { words, mark } = reduceToWords(textInput(input), meter)
    const length = Math.max(0, wholeArgument(limit, 50, store))
    if (words.length <= length) return withMark(words, mark)
    // Half of an emoji would be sent as U+FFFD.
    const end = splitsPair(words, length) ? length - 1 : length
    return withMark(words.slice(0, end) + ELLIPSIS, mark)
  },

  truncateWords(input, [limit, suffix], { store, meter }) {
    const { words, mark } = reduceToWords(textInput(input), meter)
    const count = Math.min(Math.max(0, wholeArgument(limit, 10, store)), words.length + 1)
    const parts = words.split(/\s+/, count + 1)
    meter.spend(parts.length * COST.call)
    if (words === '' || parts.length <= count) return withMark(words, mark)
    const kept = parts.slice(0, count).join(' ')
    if (suffix === undefined) return withMark(kept + ELLIPSIS, mark)
    return concatenate(withMark(kept, mark), toText(suffix, store), meter)
  },

  wordCount(input, _, { meter }) {
    const text = charactersOf(textInput(input), meter)
    meter.spend(text.length * SPLITTING_COST)
    const word = /\S+/g
    let count = 0
    while (word.test(text)) count++
    return count
  },
}

function keepingMark(edit: (text: string, meter: Meter) => string): Filter {
  return (input, _, { meter }) => {
    const text = textInput(input)
    return withMark(edit(charactersOf(text, meter), meter), commonMark(text))
  }
}

function changingCase(change: (text: string) => string): Filter {
  return keepingMark((text, meter) => {
    meter.spend(text.length * CASE_COST)
    return change(text)
  })
}

/** A string in a form that can be cut anywhere without splitting a tag or an entity of its html. */
function reduceToWords(text: Text, meter: Meter): { words: string; mark: number } {
  const marks = marksOf(text)
  if (!(marks & Mark.html)) {
    return { words: charactersOf(text, meter), mark: marks === Mark.raw ? Mark.raw : Mark.plain }
  }
  return { words: textOfHtml(toMarkup(text, meter), meter), mark: Mark.plain }
}

/** The pieces as one string of HTML, in which the plain ones are escaped. */
function toMarkup(text: Text, meter: Meter): string {
  const parts: string[] = []
  let length = 0
  forEachPiece(text, meter, (piece, mark) => {
    const part = mark & (Mark.raw | Mark.html) ? piece : escapeText(piece, meter)
    length += part.length
    meter.checkLength(length)
    parts.push(part)
  })
  return parts.join('')
}
