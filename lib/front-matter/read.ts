import { isDeeperThan } from '../json.js'
import { lineEnd } from '../text/lines.js'
import {
  FrontMatterError,
  type FrontMatterLimits,
  neverClosed,
  strayLine,
  tooDeep,
  tooLarge,
} from './faults.js'
import {
  type Block,
  blockBetween,
  findCloser,
  findOpening,
  type Opening,
  refuseMergeMarkers,
} from './fences.js'
import { findObjectEnd, parseJson } from './json.js'
import type { Dialect } from './keys.js'
import { entriesOfTable, parseToml, type Table } from './toml/parse.js'
import { entriesOf, type Entry, type Node } from './tree.js'
import { readFlat } from './yaml/flat.js'
import { parseYaml } from './yaml/parse.js'
import { scanYaml } from './yaml/scan.js'
import { findSwallowedBody } from './yaml/swallowed.js'

export interface FrontMatter {
  entries: Entry[]
  /** Just after the closing fence or brace. */
  bodyStart: number
  /** Where it seems to run on into the body, for want of a closing fence. */
  swallowed?: number
}

/** Front matter with the position of every value, which an edit needs. */
export type ParsedFrontMatter = FrontMatter &
  (
    | { format: 'yaml'; root: Node; dialect: Dialect }
    | { format: 'json'; root: Node }
    | { format: 'toml'; root: Table }
  )

/**
 * Reads the front matter of a file whose lines end in LF; undefined if it has none.
 * @throws {FrontMatterError}
 */
export function readFrontMatter(
  text: string,
  limits: FrontMatterLimits,
): FrontMatter | ParsedFrontMatter | undefined {
  const start = '---\n'.length
  // The short way has at most two levels, and UTF-8 at most three bytes for a code unit.
  const isShort = text.startsWith('---\n') && limits.frontMatterDepth >= 2
  const flat = isShort ? readFlat(text.slice(0, limits.frontMatterBytes / 3), start) : undefined
  if (flat) return { entries: flat.entries, bodyStart: lineEnd(text, flat.end) }
  return parseFrontMatter(text, limits)
}

/** The long way of `readFrontMatter`. */
export function parseFrontMatter(
  text: string,
  limits: FrontMatterLimits,
): ParsedFrontMatter | undefined {
  const opening = findOpening(text)
  if (!opening) return undefined
  const parsed =
    opening.format === 'yaml' ? fromYaml(text, opening, limits) : fromTyped(text, opening, limits)
  const deep = parsed.entries.find(({ value }) => isDeeperThan(limits.frontMatterDepth - 1, value))
  if (deep) throw tooDeep(limits, deep.start)
  return parsed
}

function fromYaml(text: string, opening: Opening, limits: FrontMatterLimits): ParsedFrontMatter {
  const { closer, mends, dialect, stray } = scanYaml(
    withinLimit(text, opening, limits),
    opening.start,
    limits,
  )
  const block = enclose(text, opening, closer, limits)
  if (stray !== undefined) throw strayLine(text.slice(stray, lineEnd(text, stray)), stray)
  const root = parseYaml(text, block, mends, limits)
  const entries = entriesOf(root.members ?? [])
  const swallowed = findSwallowedBody(text, block, root)
  return { format: 'yaml', root, dialect, entries, bodyStart: block.bodyStart, swallowed }
}

function fromTyped(text: string, opening: Opening, limits: FrontMatterLimits): ParsedFrontMatter {
  const head = withinLimit(text, opening, limits)
  const { fence, start } = opening
  const closer = fence ? findCloser(head, start, fence) : findObjectEnd(head, start, limits)
  const { bodyStart, ...span } = enclose(text, opening, closer, limits)
  try {
    if (opening.format === 'toml') {
      const root = parseToml(text, span, limits)
      return { format: 'toml', root, entries: entriesOfTable(root), bodyStart }
    }
    const root = parseJson(text, span, limits)
    return { format: 'json', root, entries: entriesOf(root.members ?? []), bodyStart }
  } catch (error) {
    if (error instanceof FrontMatterError) refuseMergeMarkers(text, span)
    throw error
  }
}

/** As much of the text as front matter and its closing fence can fill. */
function withinLimit(text: string, { start }: Opening, limits: FrontMatterLimits): string {
  const roomForFence = 100
  return text.slice(0, start + limits.frontMatterBytes + roomForFence)
}

function enclose(
  text: string,
  opening: Opening,
  closer: number | undefined,
  limits: FrontMatterLimits,
): Block {
  const { fence, start, at } = opening
  if (closer === undefined) {
    const head = withinLimit(text, opening, limits)
    if (opening.format !== 'yaml') refuseMergeMarkers(text, { start, end: head.length })
    const closesLater = fence
      ? findCloser(text, head.length, fence) !== undefined
      : text.includes('}', head.length)
    throw closesLater ? tooLarge(limits, at) : neverClosed(fence ?? '}', at)
  }
  if (Buffer.byteLength(text.slice(start, closer)) > limits.frontMatterBytes)
    throw tooLarge(limits, at)
  return fence ? blockBetween(text, start, closer) : { start, end: closer, bodyStart: closer }
}
