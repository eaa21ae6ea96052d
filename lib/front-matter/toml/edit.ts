import type { Json, JsonObject } from '../../../schemas/json.js'
import { isJsonObject, isSameJson, ownValue } from '../../json.js'
import { indentAt } from '../../text/lines.js'
import { UnwritableValue } from '../faults.js'
import { editFlow } from '../flow-edit.js'
import type { Path } from '../keys.js'
import { alignItems } from '../steps.js'
import type { Node, Span } from '../tree.js'
import { type Part, type Table, type TableList, valueOf } from './parse.js'

interface Splice extends Span {
  text: string
}

/** Where a table's new keys go, and the dotted keys that lead to it from there. */
interface Home {
  at: number
  indent: string
  prefix: string[]
}

const TOML_DATE = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)?)?$/
const FLOW = { key: (key: string) => `${formatKey(key)} = `, value: formatValue }

/** The text of the file with `value` as its TOML front matter. */
export function editToml(
  text: string,
  root: Table,
  value: JsonObject,
  restated: ReadonlySet<string>,
): string {
  const splices: Splice[] = []
  // New sections come last, so that keys added at the same place stay in the table above them.
  const sections: Splice[] = []
  const remove = (part: Part) => {
    for (const span of linesOf(part)) splices.push({ ...span, text: '' })
  }

  function editTable(table: Table, wanted: JsonObject, path: Path, outer: Home): void {
    const { section } = table
    const home = section ? homeOf(text, section) : outer
    const settled = new Set<string>()
    for (const [key, part] of table.children) {
      const inner = ownValue(wanted, key)
      const canStay = inner !== undefined && !(table === root && restated.has(key))
      const innerHome = { ...home, prefix: [...home.prefix, key] }
      if (canStay && editPart(part, inner, [...path, key], innerHome)) settled.add(key)
      else remove(part)
    }
    const added = Object.entries(wanted).filter(([key]) => !settled.has(key))
    splices.push({ start: home.at, end: home.at, text: formatStatements(added, path, home) })
  }

  /** False if the part cannot hold `wanted`, and must be written anew. */
  function editPart(part: Part, wanted: Json, path: Path, home: Home): boolean {
    if (isSameJson(valueOf(part), wanted)) return true
    if (part.kind === 'statement') {
      const written = editFlow(text, part.node, wanted, path, FLOW)
      if (written !== undefined) splices.push({ ...part.node, text: written })
      return written !== undefined
    }
    if (part.kind === 'tables') {
      if (!Array.isArray(wanted) || wanted.length === 0 || !wanted.every(isJsonObject)) return false
      editTables(part, wanted, path, home)
      return true
    }
    if (!isJsonObject(wanted) || (!part.section && Object.keys(wanted).length === 0)) return false
    editTable(part, wanted, path, home)
    return true
  }

  function editTables(list: TableList, wanted: JsonObject[], path: Path, home: Home): void {
    const aligned = alignItems(list.tables.map(valueOf), wanted).map((index) => index ?? Infinity)
    const keepsOrder = aligned.every((origin, index) => origin >= (aligned[index - 1] ?? 0))
    const end = linesOf(list).reduce((last, span) => Math.max(last, span.end), 0)
    const name = path.filter((key) => typeof key === 'string').map(formatKey)
    const unused = new Set(list.tables)
    for (const [index, item] of wanted.entries()) {
      const table = list.tables[keepsOrder ? (aligned[index] ?? index) : index]
      if (table) {
        unused.delete(table)
        editTable(table, item, [...path, index], home)
      } else {
        const body = formatStatements(Object.entries(item), path, { indent: '', prefix: [] })
        sections.push({ start: end, end, text: `\n[[${name.join('.')}]]\n${body}` })
      }
    }
    unused.forEach(remove)
  }

  editTable(root, value, [], { at: root.start, indent: '', prefix: [] })
  return applySplices(text, [...splices, ...sections])
}

function homeOf(text: string, { header, end }: NonNullable<Table['section']>): Home {
  return { at: end, indent: end > header.start ? indentAt(text, end - 1) : '', prefix: [] }
}

function linesOf(part: Part): Span[] {
  if (part.kind === 'statement') return [part.lines]
  if (part.kind === 'tables') return part.tables.flatMap(linesOf)
  const below = [...part.children.values()].flatMap(linesOf)
  return part.section ? [part.section.header, ...below] : below
}

function applySplices(text: string, splices: Splice[]): string {
  let result = ''
  let at = 0
  for (const splice of splices.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(at, splice.start) + splice.text
    at = splice.end
  }
  return result + text.slice(at)
}

function formatStatements(entries: [string, Json][], path: Path, home: Omit<Home, 'at'>): string {
  const lines = entries.map(([key, value]) => {
    const name = [...home.prefix, key].map(formatKey).join('.')
    return `${home.indent}${name} = ${formatValue(value, [...path, key])}\n`
  })
  return lines.join('')
}

function formatValue(value: Json, path: Path, like?: Node): string {
  if (
    path.some((key) => !String(key).isWellFormed()) ||
    (typeof value === 'string' && !value.isWellFormed())
  ) {
    throw new UnwritableValue('TOML front matter cannot hold half of a surrogate pair.', path)
  }
  if (value === null) throw new UnwritableValue('TOML front matter cannot hold null.', path)
  if (typeof value === 'string') return formatText(value, like)
  if (typeof value === 'boolean') return String(value)
  // TOML integers have 64 bits; anything larger must be a float.
  if (typeof value === 'number') {
    return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value)
  }
  if (Array.isArray(value)) {
    return `[${value.map((item, index) => formatValue(item, [...path, index])).join(', ')}]`
  }
  const entries = Object.entries(value).map(
    ([key, inner]) => FLOW.key(key) + formatValue(inner, [...path, key]),
  )
  return entries.length === 0 ? '{}' : `{ ${entries.join(', ')} }`
}

function formatText(text: string, like?: Node): string {
  if (like?.style === 'date' && TOML_DATE.test(text) && !Number.isNaN(Date.parse(text))) return text
  if (like?.style === 'single' && !/['\p{Cc}]/u.test(text)) return `'${text}'`
  return JSON.stringify(text).replaceAll('\x7f', '\\u007f')
}

function formatKey(key: string): string {
  return /^[\w-]+$/.test(key) ? key : formatText(key)
}
