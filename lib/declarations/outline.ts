import type { Json, JsonObject } from '../../schemas/json.js'
import type { Path } from '../front-matter/keys.js'
import { memberOf, spellingAt } from '../front-matter/spelling.js'
import type { Node } from '../front-matter/tree.js'
import { parseYaml } from '../front-matter/yaml/parse.js'
import { scanYaml } from '../front-matter/yaml/scan.js'
import { isJsonObject } from '../json.js'
import type { Place } from './faults.js'

export interface Outline {
  /** Every number and flag is still text, since only its rule tells whether `007` is a number. */
  written: JsonObject
  /** Where the deepest key of `place` stands that the file has. */
  offsetOf(place: Place): number
}

const LIMITS = { frontMatterBytes: Infinity, frontMatterDepth: 32, frontMatterAliases: 100 }
const DOCUMENT_MARKER = /^(?:---|\.\.\.|%YAML [\d.]+)(?=[ \t]*(?: #.*)?$)/gm

/**
 * Reads YAML whose lines end in LF, and forgives what is forgiven in front matter.
 * @throws {FrontMatterError}
 */
export function readOutline(source: string): Outline {
  const text = `${source}\n`.replace(DOCUMENT_MARKER, (marker) => '#'.padEnd(marker.length))
  const { mends } = scanYaml(text, 0, LIMITS)
  const root = parseYaml(text, { start: 0, end: text.length }, mends, LIMITS)

  function asWritten(value: Json, path: Path): Json {
    const inner = (each: Json, key: string | number) => asWritten(each, [...path, key])
    if (Array.isArray(value)) return value.map(inner)
    if (isJsonObject(value)) {
      return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, inner(each, key)]))
    }
    if (value === null || typeof value === 'string') return value
    return spellingAt(text, root, path) ?? String(value)
  }
  return {
    written: asWritten(root.value, []) as JsonObject,
    offsetOf: (place) => offsetIn(root, place, 0),
  }
}

function offsetIn(node: Node, [key, ...deeper]: Place, fallback: number): number {
  if (key === undefined) return fallback
  const member =
    memberOf(node, key) ?? node.members?.find((each) => String(each.key).toLowerCase() === key)
  return member ? offsetIn(member.node, deeper, member.start) : fallback
}
