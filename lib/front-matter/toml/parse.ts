import { createRequire } from 'node:module'
import type { Json } from '../../../schemas/json.js'
import { lineEnd, lineStart, matchAt } from '../../text/lines.js'
import { numberOrText } from '../../text/numbers.js'
import { type FrontMatterLimits, invalidSyntax, repeatedKey, tooDeep } from '../faults.js'
import { type Path, roleAt } from '../keys.js'
import { type Entry, type Member, type Node, objectOf, type Span } from '../tree.js'

const require = createRequire(import.meta.url)
const toml = () => require('smol-toml') as typeof import('smol-toml')

/** A `key = value`, with the whole of its lines. */
export interface Statement {
  kind: 'statement'
  lines: Span
  node: Node
}

/** A table, whose parts can lie anywhere in the front matter. */
export interface Table {
  kind: 'table'
  children: Map<string, Part>
  /** The line of its `[header]`, and the offset after the last statement under it. */
  section?: { header: Span; end: number }
  start: number
}

/** The `[[tables]]` of one name. */
export interface TableList {
  kind: 'tables'
  tables: Table[]
  start: number
}

export type Part = Statement | Table | TableList

const SPACE = /(?:\s|#[^\n]*)*/y
const KEY = /[ \t]*("(?:[^"\\]|\\[^])*"|'[^']*'|[\w-]+)[ \t]*(\.?)/y
const SCALAR =
  /"""(?:[^\\]|\\[^])*?"{3,5}|'''[^]*?'{3,5}|"(?:[^"\\]|\\[^])*"|'[^']*'|[^\s,\]}#]+(?: \d[^\s,\]}#]*)?/y

/** Reads TOML front matter. The library judges it and reads its scalars, but tells no positions. */
export function parseToml(text: string, span: Span, limits: FrontMatterLimits): Table {
  validate(text, span, limits)
  return new Outliner(text.slice(0, span.end), span.start, limits).outline()
}

export function valueOf(part: Part): Json {
  if (part.kind === 'statement') return part.node.value
  return part.kind === 'tables' ? part.tables.map(valueOf) : objectOf(entriesOfTable(part))
}

export function entriesOfTable(table: Table): Entry[] {
  return [...table.children].map(([key, part]) => {
    if (part.kind !== 'statement') return { key, value: valueOf(part), start: part.start }
    const entry = { key, value: part.node.value, start: part.lines.start }
    return part.node.style === 'date' ? { ...entry, isDate: true } : entry
  })
}

function validate(text: string, { start, end }: Span, limits: FrontMatterLimits): void {
  try {
    toml().parse(text.slice(start, end), {
      integersAsBigInt: true,
      maxDepth: limits.frontMatterDepth,
    })
  } catch (error) {
    if (!(error instanceof toml().TomlError)) throw error
    let at = start
    for (let line = 1; line < error.line; line++) at = lineEnd(text, at) + 1
    const line = text.slice(at, lineEnd(text, at)).trim().slice(0, 100)
    if (error.message.includes('excessively nested')) throw tooDeep(limits, at)
    if (error.message.includes('redefine')) throw repeatedKey(line.split('=')[0]?.trim() ?? '', at)
    const cause = error.message.split('\n')[0]?.replace('Invalid TOML document: ', '') ?? ''
    throw invalidSyntax('TOML', line === '' ? cause : `${cause}, in ${line}`, at)
  }
}

/** Walks TOML that is known to be valid. */
class Outliner {
  constructor(
    private readonly text: string,
    private at: number,
    private readonly limits: FrontMatterLimits,
  ) {}

  outline(): Table {
    const root = newTable(this.at)
    let section = (root.section = { header: { start: this.at, end: this.at }, end: this.at })
    let table = root
    let path: Path = []
    while (this.skipSpace() < this.text.length) {
      const start = lineStart(this.text, this.at)
      if (this.text[this.at] === '[') {
        const isListed = this.text[++this.at] === '['
        if (isListed) this.at++
        const keys = this.keys([])
        table = isListed ? appendTable(root, keys, start) : descend(root, keys, start)
        path = isListed ? [...keys, 0] : keys
        section = table.section = { header: this.lines(start), end: this.at }
      } else {
        const { keys, node } = this.assignment(path)
        assign(table, keys, { kind: 'statement', node, lines: this.lines(start) })
        section.end = this.at
      }
    }
    return root
  }

  private assignment(path: Path): { keys: string[]; node: Node } {
    const keys = this.keys(path)
    this.at++
    return { keys, node: this.value([...path, ...keys]) }
  }

  private keys(path: Path): string[] {
    const keys: string[] = []
    for (let isDotted = true; isDotted;) {
      const [, key = '', dot] = this.take(KEY)
      keys.push(/^["']/.test(key) ? (readScalar(key) as string) : key)
      if (path.length + keys.length > this.limits.frontMatterDepth)
        throw tooDeep(this.limits, this.at)
      isDotted = dot === '.'
    }
    return keys
  }

  private value(path: Path): Node {
    const start = this.skipSpace()
    const bracket = this.text[start]
    if (bracket !== '[' && bracket !== '{') {
      return { start, ...scalarOf(this.take(SCALAR)[0], path), end: this.at }
    }
    if (path.length >= this.limits.frontMatterDepth) throw tooDeep(this.limits, start)

    const members: Member[] = []
    const table = newTable(start)
    let hasDottedKeys = false
    for (this.at++; !']}'.includes(this.text.charAt(this.skipSpace()));) {
      const { at } = this
      const { keys, node } =
        bracket === '{' ? this.assignment(path) : { node: this.value([...path, members.length]) }
      members.push({ key: keys?.[0] ?? members.length, node, start: at, end: node.end })
      if (keys) assign(table, keys, { kind: 'statement', node, lines: node })
      hasDottedKeys ||= keys !== undefined && keys.length > 1
      if (this.text[this.skipSpace()] === ',') this.at++
    }
    const value = bracket === '{' ? valueOf(table) : members.map(({ node }) => node.value)
    return { start, end: ++this.at, value, members, style: hasDottedKeys ? 'opaque' : 'flow' }
  }

  private lines(start: number): Span {
    this.at = lineEnd(this.text, this.at) + 1
    return { start, end: this.at }
  }

  private skipSpace(): number {
    this.take(SPACE)
    return this.at
  }

  private take(pattern: RegExp): RegExpExecArray {
    const match = matchAt(pattern, this.text, this.at)
    if (!match) throw invalidSyntax('TOML', 'unexpected character', this.at)
    this.at += match[0].length
    return match
  }
}

function scalarOf(written: string, path: Path): Pick<Node, 'value' | 'style'> {
  const value = readScalar(written)
  if (typeof value === 'string') return { value, style: written[0] === "'" ? 'single' : 'double' }
  if (value instanceof Date) return { value: written, style: 'date' }
  if (roleAt(path, 'typed') !== 'any') return { value: written, style: 'plain' }
  return {
    value: typeof value === 'boolean' ? value : numberOrText(Number(value), written),
    style: 'plain',
  }
}

function readScalar(written: string): unknown {
  if (/^"[^"\\]*"$/.test(written)) return written.slice(1, -1)
  return toml().parse(`value = ${written}`, { integersAsBigInt: true }).value
}

function newTable(start: number): Table {
  return { kind: 'table', children: new Map(), start }
}

/** The table at `keys`, made if need be. A name of `[[tables]]` means the last of them. */
function descend(from: Table, keys: string[], start: number): Table {
  return keys.reduce((table, key) => {
    const child = table.children.get(key)
    const found = child?.kind === 'tables' ? child.tables.at(-1) : child
    if (found?.kind === 'table') return found
    const made = newTable(start)
    table.children.set(key, made)
    return made
  }, from)
}

function assign(table: Table, keys: string[], part: Statement | TableList): void {
  const start = part.kind === 'statement' ? part.lines.start : part.start
  descend(table, keys.slice(0, -1), start).children.set(keys.at(-1) ?? '', part)
}

function appendTable(root: Table, keys: string[], start: number): Table {
  const table = newTable(start)
  const list = descend(root, keys.slice(0, -1), start).children.get(keys.at(-1) ?? '')
  if (list?.kind === 'tables') list.tables.push(table)
  else assign(root, keys, { kind: 'tables', tables: [table], start })
  return table
}
