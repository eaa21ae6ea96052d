import type { ForeignStack } from './foreign-content.js'

/** The states of the HTML standard's tokenizer, merged where they treat the next input alike. */
export type Mode =
  | 'text'
  | 'tagName'
  | 'beforeAttribute'
  | 'attributeName'
  | 'afterAttributeName'
  | 'beforeValue'
  | 'doubleQuoted'
  | 'singleQuoted'
  | 'unquoted'
  | 'comment'
  /** A doctype, or anything else that the next `>` ends. */
  | 'declaration'
  | 'cdata'
  /** The content of `<title>`, `<style>` and the like, which only their own end tag ends. */
  | 'rawText'
  | 'script'
  /** In a script, after `<!--`. */
  | 'scriptEscaped'
  /** In a script, after `<!--` and `<script>`, where `</script>` does not end it. */
  | 'scriptDoubleEscaped'

/** Where an HTML tokenizer stands. */
export class Position {
  mode: Mode = 'text'
  /** The end of the output, if its meaning depends on what comes next: `<`, `</scr`, `--`. */
  pending = ''
  /** The tag being read, or the element whose raw text this is. */
  tag = ''
  isEndTag = false
  attribute = ''
  /** The attribute's value so far, as written. Kept for URL attributes only. */
  url: string | undefined = undefined
  foreign: ForeignStack = []

  moveTo(other: Position): this {
    this.mode = other.mode
    this.pending = other.pending
    this.tag = other.tag
    this.isEndTag = other.isEndTag
    this.attribute = other.attribute
    this.url = other.url
    this.foreign = other.foreign
    return this
  }
}

/** Reads on from `at` for as long as the mode lasts, or less, and gives the index reached. */
export type Reader = (position: Position, text: string, at: number) => number

/** The first match of a global or sticky pattern from `at` on. */
export function search(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at
  return pattern.exec(text)
}

/** The index after a sticky pattern that always matches. */
export function skip(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at
  pattern.test(text)
  return pattern.lastIndex
}
