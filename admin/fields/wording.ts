import type { Field } from '../../schemas/collection'
import type { FieldProblem } from '../api'
import { asSentence, capitalised, plural } from '../ui/words'

/** `prepTime` and `prep_time` are both "Prep time", and `sourceURL` is "Source URL". */
export function labelOf(name: string, { label }: Pick<Field, 'label'>): string {
  if (label) return label
  const words = name
    .replace(/(\p{Ll}|\p{N})(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, '$1 $2')
    .split(/[\s_-]+/)
    .filter(Boolean)
  const isAbbreviation = (word: string) => /^\p{Lu}{2}/u.test(word)
  return capitalised(words.map((w) => (isAbbreviation(w) ? w : w.toLowerCase())).join(' '))
}

/** What there is to know before filling a field in. */
export function hintOf(name: string, field: Field): string | undefined {
  const notes = [
    field.description,
    boundsOf(field),
    field.type === 'date' && typeof field.default === 'string' && `Default: ${field.default}`,
    name.startsWith('_') && 'Never public',
  ]
  return notes.flatMap((note) => (note ? asSentence(note.trim()) : [])).join(' ') || undefined
}

function boundsOf({ type, min, max }: Field): string | undefined {
  const unit = type === 'list' ? 'item' : type === 'number' ? undefined : 'character'
  const say = (bound: number | string) =>
    typeof bound === 'number' && unit ? plural(bound, unit) : String(bound)
  if (min !== undefined && max !== undefined) {
    return min === max ? `Exactly ${say(max)}` : `From ${min} to ${say(max)}`
  }
  if (min !== undefined) return `${type === 'date' ? 'Not before' : 'At least'} ${say(min)}`
  if (max !== undefined) return `${type === 'date' ? 'Not after' : 'At most'} ${say(max)}`
  return undefined
}

export const isAtOrBelow = ({ field }: FieldProblem, path: string): boolean =>
  field === path || field.startsWith(`${path}.`)

/** The problems at a dotted path, and those below it that no field in `inner` shows. */
export function errorAt(
  problems: FieldProblem[],
  path: string,
  label: string,
  inner: (string | number)[] = [],
): string | undefined {
  const own = problems.filter(
    (problem) =>
      isAtOrBelow(problem, path) && !inner.some((key) => isAtOrBelow(problem, `${path}.${key}`)),
  )
  // A message in lower case goes on from the field's name. One that ends in a pattern gets no stop.
  const sentences = own.map(({ message }) => {
    const text = /^\p{Ll}/u.test(message) ? `${label} ${message}` : message
    return message.startsWith('must match') ? text : asSentence(text)
  })
  return [...new Set(sentences)].join(' ') || undefined
}
