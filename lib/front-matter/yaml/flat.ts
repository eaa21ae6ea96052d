import type { Json, JsonObject } from '../../../schemas/json.js'
import { matchAt } from '../../text/lines.js'
import { type Role, roleAt } from '../keys.js'
import type { Entry } from '../tree.js'

const KEY_LINE = /([A-Za-z][\w-]{0,99}):(?: ([^\n]*))?\n/y
const NESTED_LINE = /( *- | +([A-Za-z][\w-]{0,99}): )([^\n]*)\n/y
const QUOTED = /^(?:"[^"\\]*"|'[^']*')$/
const BARE = /^[\p{L}\d/][^#\p{Cc}]*(?<![\s:])$/u
const FLOW_ITEM = /("[^"\\]*"|'[^']*'|[\p{L}\d/][^,:#[\]{}]*)(?:, ?|\]$)/uy
const NULL = /^(?:null|Null|NULL)$/
const MAYBE_TYPED = /^(?:true|false|\d[\da-fox.+-]*)$/i

/**
 * The short way for the front matter that most files have: a key a line, with simple values or one
 * level of them, which read the same in every dialect. Undefined for anything else.
 */
export function readFlat(
  text: string,
  start: number,
): { entries: Entry[]; end: number } | undefined {
  const entries: Entry[] = []
  const keys = new Set<string>()
  let at = start
  for (let line; (line = matchAt(KEY_LINE, text, at));) {
    const [whole, key = '', written = ''] = line
    const role = roleAt([key], 'yaml')
    const nested = written === '' ? readNested(text, at + whole.length, role) : undefined
    const value = nested ? nested.value : readValue(written, role)
    if (value === undefined || keys.has(key)) return undefined
    keys.add(key)
    entries.push({ key, value, start: at })
    at = nested?.end ?? at + whole.length
  }
  return text.startsWith('---\n', at) ? { entries, end: at } : undefined
}

function readNested(text: string, start: number, role: Role) {
  const items: Json[] = []
  const map: JsonObject = {}
  let indent: string | undefined
  let at = start
  for (let line; (line = matchAt(NESTED_LINE, text, at)); at += line[0].length) {
    const [, lead = '', key, written = ''] = line
    const lineIndent = key === undefined ? lead : lead.slice(0, -key.length - 2)
    if (lineIndent !== (indent ??= lineIndent)) return undefined
    const value = readScalar(written, key === undefined && role === 'list')
    if (value === undefined) return undefined
    if (key === undefined) items.push(value)
    // Whether a nested number is text depends on its key and on the dialect.
    else if (key in map || (typeof value !== 'string' && roleAt(['', key], 'aether') !== 'any'))
      return undefined
    else map[key] = value
  }
  return { value: at === start ? null : items.length > 0 ? items : map, end: at }
}

function readValue(written: string, role: Role): Json | undefined {
  if (written[0] !== '[') return readScalar(written, role !== 'any')
  if (role !== 'list' && role !== 'any') return undefined
  if (written === '[]') return []
  const items: Json[] = []
  let at = 1
  for (let item; (item = matchAt(FLOW_ITEM, written, at)); at += item[0].length) {
    const value = readScalar(item[1] ?? '', role === 'list')
    if (value === undefined) return undefined
    items.push(value)
  }
  return at === written.length && written.endsWith(']') ? items : undefined
}

function readScalar(written: string, isText: boolean): Json | undefined {
  if (QUOTED.test(written)) return written.slice(1, -1)
  if (!BARE.test(written) || /:\s/.test(written) || NULL.test(written)) return undefined
  if (isText || !MAYBE_TYPED.test(written)) return written
  if (written === 'true' || written === 'false') return written === 'true'
  return /^\d{1,15}$/.test(written) ? Number(written) : undefined
}
