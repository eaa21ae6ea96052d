import type { CST, Pair, ParsedNode, Scalar, YAMLMap, YAMLSeq } from 'yaml'
import { isJsonObject } from '../../json.js'
import { lineEnd, lineStart } from '../../text/lines.js'
import { numberOrText } from '../../text/numbers.js'
import {
  type FrontMatterLimits,
  invalidSyntax,
  notKeysAndValues,
  tooDeep,
  tooManyAliases,
} from '../faults.js'
import {
  entriesOf,
  type Member,
  type Node,
  objectOf,
  type ScalarStyle,
  type Span,
} from '../tree.js'
import { yaml } from './library.js'
import { mask, type Masked, type Mend } from './mask.js'

const STYLES: Record<Scalar.Type, ScalarStyle> = {
  PLAIN: 'plain',
  QUOTE_SINGLE: 'single',
  QUOTE_DOUBLE: 'double',
  BLOCK_LITERAL: 'literal',
  BLOCK_FOLDED: 'folded',
}

/** Reads scanned YAML front matter into a tree whose positions are those of the file. */
export function parseYaml(
  text: string,
  span: Span,
  mends: Mend[],
  limits: FrontMatterLimits,
): Node {
  const masked = mask(text, span, mends)
  const { contents, errors } = yaml().parseDocument(masked.source, {
    keepSourceTokens: true,
    prettyErrors: false,
    resolveKnownTags: false,
    // Its check takes quadratic time, and does not name the key.
    uniqueKeys: false,
  })
  const [error] = errors
  if (error) {
    const at = Math.min(masked.unmask(error.pos[0]), span.end - 1)
    const line = text.slice(lineStart(text, at), lineEnd(text, at)).trim().slice(0, 100)
    throw invalidSyntax('YAML', `${error.message.slice(0, 200)}, near "${line}"`, at)
  }
  if (!contents) return { start: span.end, end: span.end, style: 'block', value: {}, members: [] }
  const root = new Converter(text, masked, limits).convert(contents, span.start, 1)
  if (!isJsonObject(root.value)) throw notKeysAndValues(root.start)
  return root
}

class Converter {
  private readonly yaml = yaml()
  private readonly anchors = new Map<string, { node: Node; aliases: number }>()
  private aliases = 0

  constructor(
    private readonly text: string,
    private readonly masked: Masked,
    private readonly limits: FrontMatterLimits,
  ) {}

  /** An empty value is placed at `emptyAt`; the parser puts it after any comments. */
  convert(parsed: ParsedNode | null, emptyAt: number, level: number): Node {
    if (!parsed) return { start: emptyAt, end: emptyAt, style: 'plain', value: null }
    const span = this.spanOf(parsed)
    if (this.yaml.isAlias(parsed)) return this.alias(parsed.source, span)

    const aliasesBefore = this.aliases
    let node: Node
    if (this.yaml.isScalar(parsed)) {
      node = this.scalar(parsed, span.end > span.start ? span : { start: emptyAt, end: emptyAt })
    } else {
      if (level > this.limits.frontMatterDepth) throw tooDeep(this.limits, span.start)
      node = this.collection(parsed, span, level)
    }
    if (parsed.anchor)
      this.anchors.set(parsed.anchor, { node, aliases: this.aliases - aliasesBefore })
    return node
  }

  private alias(name: string, span: Span): Node {
    const anchor = this.anchors.get(name)
    if (!anchor) throw invalidSyntax('YAML', `no finished value is named &${name}`, span.start)
    this.aliases += 1 + anchor.aliases
    if (this.aliases > this.limits.frontMatterAliases) throw tooManyAliases(this.limits, span.start)
    return { ...span, style: 'opaque', value: anchor.node.value, anchored: anchor.node }
  }

  // Nodes are spelled out, because spreading a span into each is several times slower.
  private scalar(
    { value, source, type = 'PLAIN', range }: Scalar.Parsed,
    { start, end }: Span,
  ): Node {
    const mended = this.masked.scalars.get(range[0])
    if (mended) return mended
    const style = STYLES[type]
    if (typeof value === 'number') return { start, end, style, value: numberOrText(value, source) }
    const isJson = value === null || typeof value === 'boolean' || typeof value === 'string'
    return { start, end, style, value: isJson ? value : source }
  }

  private collection(parsed: YAMLMap.Parsed | YAMLSeq.Parsed, span: Span, level: number): Node {
    const isMap = this.yaml.isMap(parsed)
    const members = isMap
      ? parsed.items.map((pair) => this.entry(pair, span.start, level))
      : this.items(parsed, level)
    const value = isMap ? objectOf(entriesOf(members)) : members.map(({ node }) => node.value)
    if (parsed.srcToken?.type === 'flow-collection')
      return { start: span.start, end: span.end, style: 'flow', value, members }
    const [start, end] = [members[0]?.start ?? span.start, members.at(-1)?.end ?? span.end]
    // A map without brackets inside a list with them, as in `[a: 1]`, has no token of its own.
    return { start, end, style: parsed.srcToken ? 'block' : 'opaque', value, members }
  }

  private items({ items, srcToken }: YAMLSeq.Parsed, level: number): Member[] {
    const tokens =
      srcToken?.type === 'block-seq' ? srcToken.items.flatMap(({ start }) => start) : []
    const dashes = tokens.filter(({ type }) => type === 'seq-item-ind')
    return items.map((item, key) => {
      const dash = this.offsetOf(dashes[key])
      const mark = dash === undefined ? undefined : dash + 1
      const node = this.convert(item, mark ?? this.spanOf(item).start, level + 1)
      return { key, node, mark, start: dash ?? node.start, end: node.end }
    })
  }

  private entry(
    pair: Pair<ParsedNode, ParsedNode | null>,
    mapStart: number,
    level: number,
  ): Member {
    const { start: before = [], sep: after = [] } = pair.srcToken ?? {}
    const colon = this.offsetOf(after.find(({ type }) => type === 'map-value-ind'))
    const opener = before.find(({ type }) => /^(?:explicit-key-ind|anchor|tag)$/.test(type))
    const keyNode = this.convert(pair.key, colon ?? mapStart, level + 1)
    const mark = colon === undefined ? undefined : colon + 1
    const node = this.convert(pair.value, mark ?? keyNode.end, level + 1)

    const written = this.text.slice(keyNode.start, keyNode.end)
    const key = typeof keyNode.value === 'string' ? keyNode.value : written
    const isMerge = written === '<<' && [node.value].flat().every(isJsonObject)
    return {
      key,
      node,
      mark,
      isMerge,
      start: this.offsetOf(opener) ?? keyNode.start,
      end: node.end,
    }
  }

  /** Without the line breaks that the parser counts to a block scalar. */
  private spanOf({ range }: ParsedNode): Span {
    const start = this.masked.unmask(range[0])
    let end = range[1]
    while (end > range[0] && ' \t\n'.includes(this.masked.source.charAt(end - 1))) end--
    return { start, end: this.masked.unmask(end) }
  }

  private offsetOf(token: CST.SourceToken | undefined): number | undefined {
    return token && this.masked.unmask(token.offset)
  }
}
