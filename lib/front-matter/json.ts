import type { Node as JsonNode, ParseError } from 'jsonc-parser'
import type { Json, JsonObject } from '../../schemas/json.js'
import { jsonc } from '../jsonc.js'
import { isJsonObject } from '../json.js'
import { indentAt, matchAt } from '../text/lines.js'
import { type FrontMatterLimits, invalidSyntax, notKeysAndValues, tooDeep } from './faults.js'
import { editFlow, type FlowSyntax } from './flow-edit.js'
import { type Path, roleAt } from './keys.js'
import { entriesOf, type Member, type Node, numberOrText, objectOf, type Span } from './tree.js'

const BRACKET_OR_SKIPPED = /[[\]{}]|"(?:[^"\\\n]|\\[^\n])*"?|\/\/[^\n]*|\/\*[^]*?(?:\*\/|$)/g

/**
 * The offset just after the object that opens at `start`, or undefined if it never closes.
 * Checks the depth on the way, because the parser would run out of stack.
 */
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

  const errors: ParseError[] = []
  const root = jsonc().parseTree(text.slice(span.start, objectEnd), errors, {
    allowTrailingComma: true,
  })
  const [error] = errors
  if (error) {
    const cause = jsonc()
      .printParseErrorCode(error.error)
      .replace(/\B[A-Z]/g, ' $&')
    throw invalidSyntax('JSON', cause.toLowerCase(), span.start + error.offset)
  }
  if (root?.type !== 'object') throw notKeysAndValues(span.start)
  if (text.slice(objectEnd, span.end).trim() !== '') {
    throw invalidSyntax('JSON', 'text follows the closing brace', objectEnd)
  }

  const convert = ({ type, offset, length, children = [], value }: JsonNode, path: Path): Node => {
    const [start, end] = [span.start + offset, span.start + offset + length]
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
      value: scalarOf(value as Json, text.slice(start, end), path),
    }
  }
  const memberOf = (whole: JsonNode, child: JsonNode, key: string | number, path: Path): Member => {
    const node = convert(child, [...path, key])
    return { key, node, start: span.start + whole.offset, end: node.end }
  }
  return convert(root, [])
}

/** The text of the file with `value` as its JSON front matter. */
export function editJson(
  text: string,
  root: Node,
  value: JsonObject,
  restated: ReadonlySet<string>,
): string {
  const unit = indentAt(text, root.members?.[0]?.start ?? root.start) || '  '
  const syntax = {
    key: (key) => `${JSON.stringify(key)}: `,
    value(value, path, like) {
      const isTall = like && text.slice(like.start, like.end).includes('\n')
      if (!isTall && path.length > 0) return oneLine(value)
      const indent = like ? indentAt(text, like.start) : ''
      return JSON.stringify(value, null, unit).replaceAll('\n', `\n${indent}`)
    },
  } satisfies FlowSyntax
  const written = editFlow(text, root, value, [], syntax, restated) ?? oneLine(value)
  const isNew = root.style === 'opaque'
  return text.slice(0, root.start) + written + (isNew ? '\n' : '') + text.slice(root.end)
}

function scalarOf(value: Json, written: string, path: Path): Json {
  if (typeof value === 'string' || value === null) return value
  if (roleAt(path, 'typed') !== 'any') return written
  return typeof value === 'number' ? numberOrText(value, written) : value
}

function oneLine(value: Json): string {
  if (Array.isArray(value)) return `[${value.map(oneLine).join(', ')}]`
  if (!isJsonObject(value)) return JSON.stringify(value)
  const entries = Object.entries(value).map(([key, inner]) => `${oneLine(key)}: ${oneLine(inner)}`)
  return entries.length === 0 ? '{}' : `{ ${entries.join(', ')} }`
}
