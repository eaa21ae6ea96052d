import type { Node as JsonNode } from 'jsonc-parser'
import type { Json, JsonObject } from '../../schemas/json.js'
import { isJsonObject } from '../json.js'
import { JsonSyntaxError, parseJsonTree } from '../jsonc.js'
import { indentAt, matchAt } from '../text/lines.js'
import { numberOrText } from '../text/numbers.js'
import { type FrontMatterLimits, invalidSyntax, notKeysAndValues, tooDeep } from './faults.js'
import { editFlow, type FlowSyntax } from './flow-edit.js'
import { type Path, roleAt } from './keys.js'
import { entriesOf, type Member, type Node, objectOf, type Span } from './tree.js'

const BRACKET_OR_SKIPPED = /[[\]{}]|"(?:[^"\\\n]|\\[^\n])*"?|\/\/[^\n]*|\/\*[^]*?(?:\*\/|$)/g

/** The offset just after the object that opens at `start`, or undefined if it never closes. */
export function findObjectEnd(text: string, start: number, limits: FrontMatterLimits) {
  let depth = 0
  let token = matchAt(BRACKET_OR_SKIPPED, text, start)
  for (; token; token = BRACKET_OR_SKIPPED.exec(text)) {
    if (token[0] === '{' || token[0] === '[') depth++
    if (depth > limits.frontMatterDepth) throw tooDeep(limits, token.index)
    if ((token[0] === '}' || token[0] === ']') && --depth === 0) return token.index + 1
  }
  return undefined
}

/** Reads JSON front matter. Comments and trailing commas are allowed. */
export function parseJson(text: string, span: Span, limits: FrontMatterLimits): Node {
  const source = text.slice(span.start, span.end)
  if (source.trim() === '') return { ...span, style: 'opaque', value: {}, members: [] }
  const objectEnd = findObjectEnd(text.slice(0, span.end), span.start, limits) ?? span.end

  let root: JsonNode
  try {
    root = parseJsonTree(text.slice(span.start, objectEnd), { maxDepth: limits.frontMatterDepth })
  } catch (error) {
    if (!(error instanceof JsonSyntaxError)) throw error
    throw invalidSyntax('JSON', error.message, span.start + error.offset)
  }
  if (root.type !== 'object') throw notKeysAndValues(span.start)
  if (text.slice(objectEnd, span.end).trim() !== '') {
    throw invalidSyntax('JSON', 'text follows the closing brace', objectEnd)
  }
  return nodeOf(root, text, span.start, (path) => roleAt(path, 'typed') !== 'any')
}

/**
 * @param base where in `text` the parsed JSON starts
 * @param isText whether a number or a flag at this path stands for its own text
 * @throws {FrontMatterError} for a key with two values
 */
export function nodeOf(
  root: JsonNode,
  text: string,
  base = 0,
  isText: (path: Path) => boolean = () => false,
): Node {
  const convert = ({ type, offset, length, children = [], value }: JsonNode, path: Path): Node => {
    const [start, end] = [base + offset, base + offset + length]
    if (type === 'array') {
      const members = children.map((child, key) => memberOf(child, child, key, path))
      return { start, end, style: 'flow', members, value: members.map(({ node }) => node.value) }
    }
    if (type === 'object') {
      const members = children.flatMap((property) => {
        const [key, child] = property.children ?? []
        return key && child ? [memberOf(property, child, key.value as string, path)] : []
      })
      return { start, end, style: 'flow', members, value: objectOf(entriesOf(members)) }
    }
    return {
      start,
      end,
      style: 'plain',
      value: scalarOf(value as Json, text.slice(start, end), isText(path)),
    }
  }
  const memberOf = (whole: JsonNode, child: JsonNode, key: string | number, path: Path): Member => {
    const node = convert(child, [...path, key])
    return { key, node, start: base + whole.offset, end: node.end }
  }
  return convert(root, [])
}

interface JsonEditing {
  /** Keys to write afresh. */
  restated?: ReadonlySet<string>
  /** Gives the members of a new map or list a line each. */
  isRoomy?: boolean
}

/** The text of the file with `value` in the place of `root`. */
export function editJson(
  text: string,
  root: Node,
  value: JsonObject,
  { restated, isRoomy = false }: JsonEditing,
): string {
  const unit = indentAt(text, root.members?.[0]?.start ?? root.start) || '  '
  const syntax = {
    key: (key) => `${JSON.stringify(key)}: `,
    value(value, path, like) {
      const hasLayout = like && (!isRoomy || Boolean(like.members?.length))
      const isTall = hasLayout ? text.slice(like.start, like.end).includes('\n') : isRoomy
      if (!isTall && path.length > 0) return oneLine(value)
      const indent = like ? indentAt(text, like.start) : unit.repeat(path.length)
      return JSON.stringify(value, null, unit).replaceAll('\n', `\n${indent}`)
    },
  } satisfies FlowSyntax
  const written = editFlow(text, root, value, [], syntax, restated) ?? oneLine(value)
  const isNew = root.style === 'opaque'
  return text.slice(0, root.start) + written + (isNew ? '\n' : '') + text.slice(root.end)
}

function scalarOf(value: Json, written: string, isText: boolean): Json {
  if (typeof value === 'string' || value === null) return value
  if (isText) return written
  return typeof value === 'number' ? numberOrText(value, written) : value
}

function oneLine(value: Json): string {
  if (Array.isArray(value)) return `[${value.map(oneLine).join(', ')}]`
  if (!isJsonObject(value)) return JSON.stringify(value)
  const entries = Object.entries(value).map(([key, inner]) => `${oneLine(key)}: ${oneLine(inner)}`)
  return entries.length === 0 ? '{}' : `{ ${entries.join(', ')} }`
}
