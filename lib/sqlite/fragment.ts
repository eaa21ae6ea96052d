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
  parts.forEach((part, index) => {
    text += (part instanceof Fragment ? part.text : '?') + (texts[index + 1] ?? '')
    values.push(...(part instanceof Fragment ? part.values : [part]))
  })
  return new Fragment(text, values)
}

export function joinSql(fragments: Fragment[], separator: string): Fragment {
  const text = fragments.map((fragment) => fragment.text).join(separator)
  return new Fragment(
    text,
    fragments.flatMap((fragment) => fragment.values),
  )
}
