import type { JsonObject } from '../../schemas/json'
import type { FieldProblem } from '../api'

interface FormProps {
  fields: JsonObject
  problems: FieldProblem[]
}

function hasSameValues(one: object, other: object): boolean {
  const others = new Map<string, unknown>(Object.entries(other))
  const entries = Object.entries(one)
  return (
    entries.length === others.size && entries.every(([key, value]) => others.get(key) === value)
  )
}

/** For `memo`. Each keystroke in the body brings new `fields` and `problems` that hold the same. */
export function isSameForm(before: FormProps, after: FormProps): boolean {
  const ignored = { fields: null, problems: null }
  return (
    hasSameValues({ ...before, ...ignored }, { ...after, ...ignored }) &&
    hasSameValues(before.fields, after.fields) &&
    JSON.stringify(before.problems) === JSON.stringify(after.problems)
  )
}
