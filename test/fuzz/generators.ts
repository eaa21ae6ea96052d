import fc from 'fast-check'
import { knownKey } from '../../lib/front-matter/index.js'

// prettier-ignore
const SYNTAX = [
  ' ', '  ', '\t', '\n', '\n', '\r', '\r\n', '"', '"', "'", '\\', '\\"', ':', ': ', '#', ' #', ' # ',
  ',', ', ', '[', ']', '{', '}', '-', '- ', '? ', '|', '>', '&a', '*a', '!', '%', '@', '`', '=', '.',
  '---', '...', '+++', '<<', '~', 'null', 'true', 'no', '0', '1.10', '1e3', '2024-01-02', 'a', 'b c',
  'é', '東', '😀', '\0', '\x1b', '\x7f', '\x85', '\xa0', '\u2028', '\ufeff',
]

/** Text that is rich in the characters that mean something to one of the formats. */
export const awkwardText = fc.oneof(
  { weight: 4, arbitrary: fc.string({ unit: fc.constantFrom(...SYNTAX), maxLength: 6 }) },
  fc.string({ unit: 'binary', maxLength: 6 }),
  fc.stringMatching(/^[a-z]{1,6}$/),
)

/** As it would arrive in a request: no `-0`, and no object without a prototype. */
export const asJson = (value) => JSON.parse(JSON.stringify(value))

export function metadata({ isToml = false } = {}) {
  const text = isToml
    ? awkwardText
    : fc.oneof({ weight: 20, arbitrary: awkwardText }, fc.constant('\ud800'))
  const key = fc.oneof(text, fc.constantFrom('id', 'url', 'alt', 'a', 'b', '__proto__', '<<', '7'))
  const number = fc.oneof(fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true }))
  const objectOf = (keys, values) =>
    fc.array(fc.tuple(keys, values), { maxLength: 4 }).map(Object.fromEntries)
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(text, text, number, fc.boolean(), isToml ? text : fc.constant(null)),
      fc.array(tie('value'), { maxLength: 4 }),
      objectOf(key, tie('value')),
    ),
  }))
  const filled = value.filter((value) => value !== null)
  const texts = fc.array(text, { maxLength: 4 })
  const known = fc.record(
    {
      title: text,
      excerpt: text,
      author: text,
      tags: texts,
      category: fc.oneof(text, texts),
      featuredImage: filled,
      gallery: filled,
    },
    { requiredKeys: [] },
  )
  const unknown = objectOf(
    key.filter((name) => !knownKey(name)),
    filled,
  )
  return fc.tuple(known, unknown).map(([a, b]) => asJson({ ...a, ...b }))
}

/** `texts` with up to three slips of the hand, or of the disk. */
export const damaged = (texts, insertions = awkwardText) =>
  fc
    .tuple(
      texts,
      fc.array(fc.tuple(fc.nat(), fc.nat(4), insertions), { minLength: 1, maxLength: 3 }),
    )
    .map(([whole, cuts]) =>
      cuts.reduce((text, [place, length, insertion]) => {
        const at = place % (text.length + 1)
        return text.slice(0, at) + insertion + text.slice(at + length)
      }, whole),
    )

const GAPS = ['', '', ' ', '\n', '\n  ', '\n\t', ' // a, "b"\n', '/* }, */', ' /* \n// */ ']

/** `value` as JSON, with comments and trailing commas wherever they can stand. */
export const layouts = fc
  .array(fc.nat(), { minLength: 7, maxLength: 30 })
  .map((choices) => (value) => {
    let next = 0
    const pick = (options) => options[choices[next++ % choices.length] % options.length]
    const spaced = (text) => pick(GAPS) + text + pick(GAPS)
    function print(value) {
      if (typeof value !== 'object' || value === null) return JSON.stringify(value)
      const isList = Array.isArray(value)
      const members = Object.entries(value).map(
        ([key, inner]) => (isList ? '' : `${spaced(JSON.stringify(key))}:`) + spaced(print(inner)),
      )
      const inner = members.join() + (members.length > 0 ? pick(['', ',']) : '') + pick(GAPS)
      return isList ? `[${inner}]` : `{${inner}}`
    }
    return print(value)
  })

/** Something like `value`: each part is kept, dropped, moved or replaced by a part of `other`. */
export function changed(value, other, choices) {
  let next = 0
  const choose = (count) => choices[next++ % choices.length] % count
  const spare = Object.values(other)
  const any = () => (spare.length > 0 ? spare[choose(spare.length)] : 'new')
  function change(value, isRoot = false) {
    if (typeof value !== 'object' || value === null) return choose(3) === 0 ? any() : value
    if (!isRoot && choose(8) === 0) return any()
    const entries = Object.entries(value)
      .filter(() => choose(5) > 0)
      .map(([key, inner]) => [key, change(inner)])
    if (choose(3) === 0) entries.push(['added', any()])
    if (choose(4) === 0) entries.reverse()
    return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries)
  }
  return change(value, true)
}

export const choices = fc.array(fc.nat(), { minLength: 5, maxLength: 20 })
