// Tells front matter that opens in an unusual way from a body with rules and underlined headings.
import { lineEnd, matchAt } from '../text/lines.js'
import { FrontMatterError } from './faults.js'
import { knownKey } from './keys.js'

const MOST_LINES = 200
const LONGEST_LINE = 200
const KEY = /^\s*(?:\{\s*)?["'“]?([\w-]+)["'”]?[ \t]*(?::(?:\s|$)|=|(?<=["'”]):)/
const BETWEEN_KEYS = /^(?:$|[\s#[\]{}]|- )/
const DRAFT_FLAG = /^\W*(?:draft\W+(?:true|yes)|published\W+(?:false|no)|status\W+draft)\W*$/i
/** Dashes of any kind, also with invisible characters among them, and other rows of marks. */
const FENCE_LIKE = /^(?:[\p{Pd}\p{Cf}−─][\p{Pd}\p{Cf}−─ ]*|[+;=*_]{2,})\s*$/u
/** How a file opens that was copied from a chat or a web page with the marks around it. */
const CODE_FENCE = /```\w*\n(?:(?:---|\+\+\+)\n|(?=\{\n))/y
const MARKDOWN_RULE = /^(?:[-*_] *){3,}\s*$/

/** Whether the lines from `start`, below a fence, are keys rather than the text below a rule. */
export function opensWithKeys(text: string, start: number): boolean {
  const { keys, isDraft, isAdjacent } = keysFrom(text, start)
  if (isDraft || keys.some(isLowerCaseKnown)) return true
  return isAdjacent && (keys.some(knownKey) || /^[a-z]/.test(keys[0] ?? ''))
}

/**
 * Throws if the text at `at` was meant as front matter, which as a body would be published whole.
 * It is not read, because what spoils fences, such as autocorrection, spoils quotes too.
 */
export function refuseLookalike(text: string, at: number): void {
  const first = lineAt(text, at)
  if (FENCE_LIKE.test(first)) {
    const block = keysFrom(text, lineEnd(text, at) + 1)
    const isMeant = MARKDOWN_RULE.test(first)
      ? block.isAdjacent && isCertain(block)
      : block.isDraft || (block.isClosed && block.keys.some(knownKey))
    if (!isMeant) return
    throw new FrontMatterError(
      `The front matter opens with "${first.trim().slice(0, 20)}". Put it between two lines of three hyphens (---), as YAML.`,
      at,
    )
  }
  const inCode = matchAt(CODE_FENCE, text, at)?.[0]
  if (inCode && keysFrom(text, at + inCode.length).isDraft) {
    throw new FrontMatterError('The front matter is inside a code block. Remove the ``` lines.', at)
  }
  if (KEY.test(first) && isCertain(keysFrom(text, at))) {
    throw new FrontMatterError(
      'The front matter has no opening fence. Put it between two lines of three hyphens (---).',
      at,
    )
  }
}

/** Throws if a comment holds front matter that calls the file a draft. */
export function refuseDraftInComment(comment: string, at: number): void {
  const inner = comment.replace(/^<!--+\s*(?:---\s*)?/, '').replace(/-->\s*$/, '')
  if (!KEY.test(inner) || !keysFrom(inner, 0).isDraft) return
  throw new FrontMatterError(
    'The front matter is inside an HTML comment. Put it between two lines of three hyphens (---).',
    at,
  )
}

/** `Status: draft` alone, or over a row of dashes, may be a line of the text or its heading. */
function isCertain({ keys, isClosed, isDraft }: ReturnType<typeof keysFrom>): boolean {
  if (keys.length < 2) return isDraft && keys.some(isLowerCaseKnown)
  return isDraft || (isClosed && keys.some(isLowerCaseKnown))
}

function lineAt(text: string, start: number): string {
  return text.slice(start, Math.min(lineEnd(text, start), start + LONGEST_LINE))
}

function isLowerCaseKnown(key: string): boolean {
  return /^[a-z]/.test(key) && knownKey(key) !== undefined
}

/** The keys from `start` to the first line that front matter cannot hold. */
function keysFrom(text: string, start: number) {
  const keys: string[] = []
  const isAdjacent = matchAt(/[ \t]*\S/y, text, start) !== null
  let isDraft = false
  let isClosed = false
  for (let at = start, count = 0; at < text.length && count < MOST_LINES; count++) {
    const line = lineAt(text, at)
    const key = KEY.exec(line)?.[1]
    isClosed = FENCE_LIKE.test(line)
    if (isClosed || (key === undefined && !BETWEEN_KEYS.test(line))) break
    if (key !== undefined) keys.push(key)
    isDraft ||= key !== undefined && DRAFT_FLAG.test(line)
    at = lineEnd(text, at) + 1
  }
  return { keys, isAdjacent, isDraft, isClosed }
}
