// A scan by patterns, not a parse, for edits that must leave every other byte as it is.

const MARKUP =
  /<!--[^]*?(?:-->|$)|(<(script|style|textarea)\b(?:"[^"]*"|'[^']*'|[^'"<>])*>)([^]*?)(?=<\/\2|$)|<(\/?[a-z][^\s/<>"']*)(?=[\s/>])(?:"[^"]*"|'[^']*'|[^'"<>])*>/gi
const ATTRIBUTE = /(?<=[\s"'])([^\s"'<>=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'>]+)))?/dg

export interface Tag {
  /** In lower case, with a `/` in front for a closing tag. */
  name: string
  text: string
  start: number
  end: number
  /** What follows the opening tag of a script, a style or a textarea. */
  rawText?: string
}

export interface Attribute {
  /** In lower case. */
  name: string
  /** As it is written, character references included. */
  value: string
  start: number
  end: number
  valueStart: number
}

export interface Replacement {
  start: number
  end: number
  text: string
}

/** The tags of some HTML, but none that only stands in a comment or a script. */
export function* tagsIn(html: string): Generator<Tag> {
  for (const { 0: whole, 1: opening, 2: rawName, 3: rawText, 4: ownName, index } of html.matchAll(
    MARKUP,
  )) {
    const [name, text] = [rawName ?? ownName, opening ?? whole]
    if (name)
      yield { name: name.toLowerCase(), text, start: index, end: index + text.length, rawText }
  }
}

/** `offset` is where the tag starts in the text that the positions are for. */
export function attributesOf(tag: string, offset: number): Attribute[] {
  return [...tag.matchAll(ATTRIBUTE)].map((match) => {
    const form = [2, 3, 4].find((group) => match[group] !== undefined)
    const end = match.index + match[0].length
    return {
      name: (match[1] ?? '').toLowerCase(),
      value: (form && match[form]) || '',
      start: offset + match.index,
      end: offset + end,
      valueStart: offset + ((form && match.indices?.[form]?.[0]) ?? end),
    }
  })
}

/** Of replacements that overlap, the one that starts first is made. */
export function applyReplacements(text: string, replacements: Replacement[]): string {
  let [result, done] = ['', 0]
  for (const replacement of replacements.toSorted((a, b) => a.start - b.start)) {
    if (replacement.start < done) continue
    result += text.slice(done, replacement.start) + replacement.text
    done = replacement.end
  }
  return result + text.slice(done)
}
