import { COST } from '../limits.js'
import { escapeText } from '../output/escapes.js'
import { toCharacters } from '../values/conversions.js'
import { printedForm, toJson } from '../values/json.js'
import { charactersOf, isText, lengthOf, Mark, withMark } from '../values/marked.js'
import type { Store } from '../values/store.js'
import { isContainer, isList, type Value } from '../values/value.js'
import { FilterFault, type Filters, refuse, textInput, wholeArgument } from './filter.js'

const WIDEST_INDENT = 10
/** In steps, so that a loop cannot flood the log. */
const LOG_COST = 5000

/** To a template, an object with no properties. */
class Cycler {
  readonly [key: string]: unknown
  readonly #values: readonly Value[]
  #count = 0

  constructor(values: readonly Value[]) {
    this.#values = values
  }

  next(): Value {
    return this.#values[this.#count++ % this.#values.length]
  }
}

export const generalFilters: Filters = {
  cycle(_, values, { meter }) {
    if (values.length === 0) throw new FilterFault('needs at least one value.')
    meter.spend(COST.allocation)
    return new Cycler(values)
  },

  next: (input) => (input instanceof Cycler ? input.next() : refuse('the result of cycle', input)),

  defaults: (input, fallbacks) => [input, ...fallbacks].find(Boolean) ?? '',

  dump: (input, _, { store, meter }) =>
    withMark(`<pre>${escapeText(toJson(input, store, '  '), meter)}</pre>`, Mark.html),

  length(input, _, { store }) {
    if (isList(input)) return store.current(input).length
    if (isContainer(input)) return store.keys(input).length
    return lengthOf(textInput(input, 'an array, a string or an object'))
  },

  log(input, [label], { store, meter, options }) {
    if (!options.log) return input
    meter.spend(LOG_COST)
    // A copy of bounded size, which a logger can serialise without care.
    const copy: unknown = input === undefined ? input : JSON.parse(toJson(input, store))
    options.log(toCharacters(label, store), copy)
    return input
  },

  safe: (input, _, { store, meter }) =>
    withMark(charactersOf(printedForm(input, store), meter), Mark.raw),

  safeStringify: (input, [indent], { store }) =>
    withMark(toJson(input, store, indentation(indent, store)), Mark.json),

  type: (input) => (isList(input) ? 'array' : isText(input) ? 'string' : typeof input),
}

/** Only spaces and tabs: scripts receive what stands between the strings of JSON unescaped. */
function indentation(indent: Value, store: Store): string {
  const text = isText(indent) ? charactersOf(indent, store.meter) : ''
  if (/^[ \t]+$/.test(text)) return text.slice(0, WIDEST_INDENT)
  return ' '.repeat(Math.min(WIDEST_INDENT, Math.max(0, wholeArgument(indent, 2, store))))
}
