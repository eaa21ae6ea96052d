import type { JsonObject } from '../../schemas/json.js'
import { isSameJson, ownValue } from '../json.js'
import { FrontMatterError, type FrontMatterLimits, UnwritableValue } from './faults.js'
import { editJson } from './json.js'
import {
  type FrontMatter,
  type ParsedFrontMatter,
  parseFrontMatter,
  readFrontMatter,
} from './read.js'
import { editToml } from './toml/edit.js'
import { objectOf } from './tree.js'
import { editYaml } from './yaml/edit.js'

const ATTEMPTS = 4

/**
 * Changes front matter (fences included, lines ending in LF) as little as possible so that it reads
 * as `wanted`, and proves that by reading it back with `tail`, the rest of the file.
 *
 * One change can alter the meaning of other lines: an alias follows its anchor, and a file passes
 * into or out of Aether's dialect. Values that drift so are restated in a form that cannot.
 * @param read what `readFrontMatter` gave for `head`, which can spare parsing it again
 * @throws {FrontMatterError} if the result passes a limit
 * @throws {UnwritableValue}
 */
export function writeFrontMatter(
  head: string,
  tail: string,
  wanted: JsonObject,
  limits: FrontMatterLimits,
  read?: FrontMatter | ParsedFrontMatter,
): string {
  const parsed = read && 'root' in read ? read : parseFrontMatter(head, limits)
  if (!parsed) throw new TypeError('The text has no front matter to change.')

  const restated = new Set<string>()
  for (let attempt = 1; ; attempt++) {
    const isUntouched = restated.size === 0 && isSameJson(objectOf(parsed.entries), wanted)
    const edited = isUntouched ? head : edit(head, parsed, wanted, restated)
    let drifted: string[]
    try {
      drifted = driftedKeys(edited + tail, wanted, limits)
    } catch (error) {
      if (!(error instanceof FrontMatterError) || attempt > 1) throw error
      drifted = suspectKeys(head, parsed, wanted)
      if (drifted.length === 0) throw error
    }
    if (drifted.length === 0) return edited
    if (attempt === ATTEMPTS) {
      throw new UnwritableValue('It would not read back from the file as it was given.', drifted)
    }
    for (const key of drifted) restated.add(key)
  }
}

function edit(
  head: string,
  parsed: ParsedFrontMatter,
  wanted: JsonObject,
  restated: ReadonlySet<string>,
): string {
  switch (parsed.format) {
    case 'yaml':
      return editYaml(head, parsed.root, parsed.dialect, wanted, restated)
    case 'toml':
      return editToml(head, parsed.root, wanted, restated)
    case 'json':
      return editJson(head, parsed.root, wanted, { restated })
  }
}

function driftedKeys(edited: string, wanted: JsonObject, limits: FrontMatterLimits): string[] {
  const found = objectOf(readFrontMatter(edited, limits)?.entries ?? [])
  const keys = new Set([...Object.keys(wanted), ...Object.keys(found)])
  return [...keys].filter((key) => !isSameJson(ownValue(found, key), ownValue(wanted, key)))
}

/** Where an edit can have broken the syntax: the changed keys, and those that need a dialect. */
function suspectKeys(
  head: string,
  { entries, format }: ParsedFrontMatter,
  wanted: JsonObject,
): string[] {
  const old = objectOf(entries)
  const changed = Object.keys(wanted).filter((key) => !isSameJson(ownValue(old, key), wanted[key]))
  const fragile = entries.filter(({ start, value }, index) => {
    const source = head.slice(start, entries[index + 1]?.start)
    const breaksLines = source.includes('"') && JSON.stringify(value).includes('\\n')
    return format === 'yaml' && (breaksLines || /\\|[\s[]\*\S/.test(source))
  })
  return [...changed, ...fragile.map(({ key }) => key)]
}
