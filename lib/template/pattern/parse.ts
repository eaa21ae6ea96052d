import { Fault, quote } from '../errors.js'

export type Term =
  /** One character, or with `assertion` none. `source` is a pattern that tests for it. */
  | { kind: 'character' | 'assertion'; source: string }
  | { kind: 'backreference'; group: number }
  | { kind: 'group'; options: Term[][]; capture?: number }
  | { kind: 'lookaround'; options: Term[][]; isBehind: boolean; isNegative: boolean }
  /** `captures` is the first and the last group inside, which each round starts without. */
  | { kind: 'repeat'; term: Term; min: number; max: number; isLazy: boolean; captures: Span }

type Span = [first: number, last: number]

const LONGEST_PATTERN = 4096
const DEEPEST_GROUP = 32

const CLASS = String.raw`\[(?:\\[^]|[^\]\\])*\]`
const GROUPS = new RegExp(String.raw`\\[^]|${CLASS}|\((?!\?)|\(\?<(?![=!])([^>]*)>`, 'g')
const CHARACTER = new RegExp(
  String.raw`${CLASS}|\\(?:c[a-zA-Z]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|[0-3][0-7]{0,2}|[4-7][0-7]?|[^c])|[^]`,
  'y',
)
const ASSERTION = /[$^]|\\[bB]/y
const QUANTIFIER = /(?:([*+?])|\{(\d+)(,(\d*))?\})(\?)?/y
const GROUP_START = /\((\?(?::|(<)?([=!])|<[^>]*>)?)?/y
const BACKREFERENCE = /\\(?:([1-9]\d*)|k<([^>]*)>)/y

/** Reads a JavaScript pattern that has no flags. */
export function parsePattern(source: string): { root: Term; groups: number } {
  if (source.length > LONGEST_PATTERN) {
    throw new Fault(`The pattern is longer than ${LONGEST_PATTERN} characters.`)
  }
  try {
    // Only checks the syntax, so the parser below can trust it.
    new RegExp(source)
  } catch {
    throw new Fault(`The pattern ${quote(source)} is not a regular expression.`)
  }
  const parser = new PatternParser(source)
  const options = parser.parseOptions(0)
  return { root: { kind: 'group', options, capture: 0 }, groups: parser.groupNames.length }
}

/** `(?<\u006e>)` is the group `n`. */
function unescapeName(name: string): string {
  return name.replace(/\\u([\da-f]{4}|\{[\da-f]+\})/gi, (escape, digits: string) => {
    const code = parseInt(digits.replace('{', ''), 16)
    return code > 0x10ffff ? escape : String.fromCodePoint(code)
  })
}

class PatternParser {
  /** For each capturing group, its name if it has one. */
  readonly groupNames: (string | undefined)[]
  #at = 0
  #groupsSeen = 0

  constructor(private readonly source: string) {
    const groups = [...source.matchAll(GROUPS)].filter(([token]) => token.startsWith('('))
    this.groupNames = groups.map(([, name]) => name && unescapeName(name))
  }

  /** Reads up to and over the `)` that ends the group. */
  parseOptions(depth: number): Term[][] {
    if (depth > DEEPEST_GROUP) {
      throw new Fault(`The pattern has groups more than ${DEEPEST_GROUP} deep.`)
    }
    let terms: Term[] = []
    const options = [terms]
    while (this.#at < this.source.length && !this.#take(/\)/y)) {
      if (this.#take(/\|/y)) options.push((terms = []))
      else terms.push(this.#quantified(depth))
    }
    return options
  }

  #quantified(depth: number): Term {
    const firstCapture = this.#groupsSeen + 1
    const term = this.#group(depth) ?? this.#backreference() ?? this.#single()
    const quantifier = this.#take(QUANTIFIER)
    if (!quantifier) return term
    const [, sign, least, comma, most, lazy] = quantifier
    const min = sign ? Number(sign === '+') : Number(least)
    const max = sign === '?' ? 1 : most ? Number(most) : (sign ?? comma) ? Infinity : min
    const captures: Span = [firstCapture, this.#groupsSeen]
    return { kind: 'repeat', term, min, max, isLazy: lazy !== undefined, captures }
  }

  #group(depth: number): Term | undefined {
    const start = this.#take(GROUP_START)
    if (!start) return undefined
    const [, prefix, behind, look] = start
    // Newer versions of Node accept `(?i:…)`. A theme must not work on some and fail on others.
    if (prefix === '?') throw new Fault('The pattern cannot set flags.')
    const capture = look || prefix === '?:' ? undefined : ++this.#groupsSeen
    const options = this.parseOptions(depth + 1)
    if (!look) return { kind: 'group', options, capture }
    return { kind: 'lookaround', options, isBehind: behind !== undefined, isNegative: look === '!' }
  }

  #backreference(): Term | undefined {
    const start = this.#at
    const [, number, name] = this.#take(BACKREFERENCE) ?? []
    const group =
      name === undefined ? Number(number) : this.groupNames.indexOf(unescapeName(name)) + 1
    if (group >= 1 && group <= this.groupNames.length) return { kind: 'backreference', group }
    // With no such group, JavaScript reads it as an escaped character.
    this.#at = start
    return undefined
  }

  #single(): Term {
    const assertion = this.#take(ASSERTION)
    if (assertion) return { kind: 'assertion', source: assertion[0] }
    const [source = ''] = this.#take(CHARACTER) ?? []
    return { kind: 'character', source: source === '\\' ? '\\\\' : source }
  }

  #take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.#at
    const match = token.exec(this.source)
    if (match) this.#at = token.lastIndex
    return match
  }
}
