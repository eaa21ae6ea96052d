import type { SqlValue } from './connection.js'

/** A piece of SQL with the values for its placeholders. */
export class Fragment {
  constructor(
    readonly text: string,
    readonly values: SqlValue[] = [],
  ) {}
}

/** Nests fragments and binds everything else, so that no value ever becomes SQL. */
export function sql(texts: TemplateStringsArray, ...parts: (Fragment | SqlValue)[]): Fragment {
  let text = texts[0] ?? ''
  const values: SqlValue[] = []
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] ?? null
    if (part instanceof Fragment) for (const value of part.values) values.push(value)
    else values.push(part)
    text += (part instanceof Fragment ? part.text : '?') + (texts[index + 1] ?? '')
  }
  return new Fragment(text, values)
}

export function joinSql(fragments: Fragment[], separator: string): Fragment {
  const values: SqlValue[] = []
  for (const fragment of fragments) values.push(...fragment.values)
  return new Fragment(fragments.map(({ text }) => text).join(separator), values)
}
