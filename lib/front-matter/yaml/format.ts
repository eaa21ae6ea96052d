// Writes YAML 1.2 that reads the same by Aether's rules, in which a backslash escapes only `"`.
import type { Json } from '../../../schemas/json.js'
import { isJsonObject } from '../../json.js'
import { type Dialect, type Path, roleAt } from '../keys.js'
import type { Node } from '../tree.js'

export interface Style {
  dialect: Dialect
  /** One step of indentation. */
  unit: string
  /** Leaves out block scalars, whose meaning depends on the lines around them. */
  isCautious?: boolean
  isBetweenBrackets?: boolean
}

/** A value in two parts, between which a comment can stand: beside its key, and below it. */
export interface Written {
  beside: string
  below: string
}

const LONGEST_IMPLICIT_KEY = 1000
const NEEDS_ESCAPE = /(?!\t)[\p{Cc}\p{Cs}\u2028\u2029\ufeff\ufffe\uffff]/u
/** What some YAML parser, old or new, takes for a flag, a null or a number. */
const TYPED = /^(?:true|false|yes|no|on|off|y|n|null|\d[\d_:.eE+-]*|0[xob][\da-f_]+)$/i
const DATE = /^\d{4}-\d\d-\d\d(?:[T ][\d:.]+ ?(?:Z|[+-][\d:]+)?)?$/
const FLAG_WORD = /^(?:yes|no|on|off|y|n)$/i

/** An entry (or an item, if the path ends in a number) whose first line is already at `indent`. */
export function formatMember(
  value: Json,
  path: Path,
  indent: string,
  style: Style,
  like?: Node,
): string {
  const key = path.at(-1)
  const { beside, below } = formatValue(value, path, indent, style, like)
  if (typeof key !== 'string') {
    const isCompact = beside === '' && isFilled(value) && roleAt(path, style.dialect) === 'any'
    return isCompact ? `- ${below.trimStart()}` : `-${beside && ` ${beside}`}${below}`
  }
  const name = formatKey(key)
  const head = name.length > LONGEST_IMPLICIT_KEY ? `? ${name}\n${indent}` : name
  return `${head}:${beside && ` ${beside}`}${below}`
}

/** The value of a key or dash that stands at `indent`, in the style of `like` where that is safe. */
export function formatValue(
  value: Json,
  path: Path,
  indent: string,
  style: Style,
  like?: Node,
): Written {
  const inner = indent + (typeof path.at(-1) === 'number' ? '  ' : style.unit)
  const linesBelow = (lines: string[]) => lines.map((line) => `\n${line && inner + line}`).join('')

  if (typeof value === 'string' && !style.isCautious && suitsBlockScalar(value, like)) {
    const lines = value.replace(/\n$/, '').split('\n')
    const indicator = like?.style === 'folded' && lines.length === 1 ? '>' : '|'
    return { beside: indicator + (value.endsWith('\n') ? '' : '-'), below: linesBelow(lines) }
  }
  const isSimple = !isFilled(value) || (Array.isArray(value) && !value.some(isFilled))
  const beside = isSimple ? formatFlow(value, path, style, like) : undefined
  if (beside !== undefined) return { beside, below: '' }
  if (!isFilled(value)) {
    return {
      beside: '',
      below: linesBelow([typeof value === 'string' ? escape(value) : JSON.stringify(value)]),
    }
  }
  const members = Array.isArray(value) ? [...value.entries()] : Object.entries(value)
  const lines = members.map(([key, member]) => formatMember(member, [...path, key], inner, style))
  return { beside: '', below: linesBelow(lines) }
}

/** A value on one line, or undefined if it would be misread there. */
export function formatFlow(value: Json, path: Path, style: Style, like?: Node): string | undefined {
  if (typeof value === 'string') return formatText(value, style, like)
  const role = roleAt(path, style.dialect)
  if (role !== 'any' && !(role === 'list' && Array.isArray(value))) return undefined
  if (Array.isArray(value)) {
    const items = value.map((item, index) => formatFlow(item, [...path, index], style))
    return items.includes(undefined) ? undefined : `[${items.join(', ')}]`
  }
  if (!isJsonObject(value)) return JSON.stringify(value)
  const entries = Object.entries(value).map(([key, inner]) => {
    const written = formatFlow(inner, [...path, key], style)
    return written === undefined ? undefined : `${formatKey(key)}: ${written}`
  })
  if (entries.includes(undefined)) return undefined
  return entries.length === 0 ? '{}' : `{ ${entries.join(', ')} }`
}

export function formatKey(key: string): string {
  return /^[\p{L}_][\p{L}\d_-]*$/u.test(key) && !TYPED.test(key) ? key : escape(key)
}

function formatText(text: string, style: Style, like: Node | undefined): string | undefined {
  if (NEEDS_ESCAPE.test(text)) {
    return style.dialect === 'aether' || style.isCautious ? undefined : escape(text)
  }
  if (like?.style === 'plain' && like.end > like.start && canBeBare(text, style, like)) return text
  if (like?.style === 'single' || text.includes('\\')) return `'${text.replaceAll("'", "''")}'`
  return `"${text.replaceAll('"', '\\"')}"`
}

function canBeBare(text: string, { dialect, isBetweenBrackets }: Style, like: Node): boolean {
  // Aether takes bare text such as `Chapter 1` for a date.
  if (dialect === 'aether' && /\d/.test(text)) return false
  const old = typeof like.value === 'string' ? like.value : ''
  if (DATE.test(text)) return /\d/.test(old)
  if (FLAG_WORD.test(text)) return FLAG_WORD.test(old)
  if (text.includes(',') && isBetweenBrackets) return false
  return /^[\p{L}\d/][^#[\]{}\t]*(?<![\s:])$/u.test(text) && !/:\s/.test(text) && !TYPED.test(text)
}

/** Text with line breaks, or any that replaces a block scalar, unless its spaces would be lost. */
function suitsBlockScalar(text: string, like: Node | undefined): boolean {
  if (!text.includes('\n') && like?.style !== 'literal' && like?.style !== 'folded') return false
  return (
    /^\S/.test(text) &&
    !/\n\n$|\n[ \t]+(?:\n|$)/.test(text) &&
    !NEEDS_ESCAPE.test(text.replaceAll('\n', ''))
  )
}

/** JSON's escapes are YAML's too, but JSON leaves some characters bare that YAML may not. */
function escape(text: string): string {
  return JSON.stringify(text).replace(
    new RegExp(NEEDS_ESCAPE, 'gu'),
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

function isFilled(value: Json): value is Exclude<Json, string | number | boolean | null> {
  return typeof value === 'object' && value !== null && Object.keys(value).length > 0
}
