// How a value is written, where reading it loses that: `007` and `7` are one number.
import type { Path } from './keys.js'
import type { ParsedFrontMatter } from './read.js'
import type { Part } from './toml/parse.js'
import type { Member, Node } from './tree.js'

/** The text of the unquoted scalar at `path`; undefined for any other value. */
export function spellingAt(text: string, root: ParsedFrontMatter['root'], path: Path) {
  const found = 'kind' in root ? nodeInPart(root, path) : nodeAt(root, path)
  const node = found?.anchored ?? found
  return node?.style === 'plain' ? text.slice(node.start, node.end) : undefined
}

/** Follows aliases and merges. */
export function memberOf(node: Node, key: string | number): Member | undefined {
  const { members = [] } = node.anchored ?? node
  if (typeof key === 'number') return members[key]
  const own = members.find((member) => member.key === key)
  if (own) return own
  const lenders = members
    .filter(({ isMerge }) => isMerge)
    .flatMap(({ node: lent }) => (Array.isArray(lent.value) ? itemsOf(lent) : lent))
  return lenders.map((lender) => memberOf(lender, key)).find(Boolean)
}

const itemsOf = (list: Node) => (list.anchored ?? list).members?.map(({ node }) => node) ?? []

function nodeAt(node: Node | undefined, [key, ...deeper]: Path): Node | undefined {
  return node && key !== undefined ? nodeAt(memberOf(node, key)?.node, deeper) : node
}

function nodeInPart(part: Part | undefined, path: Path): Node | undefined {
  if (part?.kind === 'statement') return nodeAt(part.node, path)
  const [key, ...deeper] = path
  if (!part || key === undefined) return undefined
  const inner = part.kind === 'tables' ? part.tables[Number(key)] : part.children.get(String(key))
  return nodeInPart(inner, deeper)
}
