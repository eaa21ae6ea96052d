import { decodeHTMLAttribute } from 'entities/decode'
import { slug } from 'github-slugger'
import type { Heading as HeadingNode, Root } from 'mdast'
import { toString } from 'mdast-util-to-string'
import type { Heading } from './types.js'
import { walk } from './walk.js'

const ID_SUFFIX = /\{#([^\s{}]+)\}$/
const ID_ATTRIBUTE = /\sid\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'>]+))/gi
/** For a heading with no letter or digit, whose slug is empty. */
const FALLBACK_ID = 'section'

/** Hands out the ids of one body, each once. */
export class HeadingIds {
  readonly #repeats = new Map<string, number>()

  constructor(private readonly taken = new Set<string>()) {}

  claim(wanted: string): string {
    let id = wanted
    while (this.taken.has(id)) {
      const repeat = (this.#repeats.get(wanted) ?? 0) + 1
      this.#repeats.set(wanted, repeat)
      id = `${wanted}-${repeat}`
    }
    this.taken.add(id)
    return id
  }

  claimFor(headingText: string): string {
    return this.claim(slug(headingText) || FALLBACK_ID)
  }
}

/** Gives each heading an id that nothing else in the body has, and lists the headings. */
export function assignHeadingIds(tree: Root): Heading[] {
  const { nodes, inFootnotes, takenIds } = survey(tree)
  const ids = new HeadingIds(takenIds)

  // Chosen ids go first, so that no generated one takes them.
  const chosenIds = nodes.map((node) => {
    const chosen = takeChosenId(node)
    return chosen === undefined ? undefined : ids.claim(chosen)
  })

  const headings = nodes.map((node, index) => {
    const words = toString(node, { includeHtml: false, includeImageAlt: false })
    const text = (words.trim() || toString(node, { includeHtml: false })).replace(/\s+/g, ' ')
    const id = chosenIds[index] ?? ids.claimFor(text.trim())
    node.data = { ...node.data, hProperties: { ...node.data?.hProperties, id } }
    return { depth: node.depth, id, text: text.trim() }
  })
  // A footnote is shown at the end, or not at all, so its headings are no part of the outline.
  return headings.filter((_, index) => !inFootnotes.has(nodes[index]))
}

/** Finds the headings, and the ids that raw HTML and footnotes will put beside them. */
function survey(tree: Root): {
  nodes: HeadingNode[]
  inFootnotes: Set<unknown>
  takenIds: Set<string>
} {
  const nodes: HeadingNode[] = []
  const takenIds = new Set<string>()
  const inFootnotes = new Set<unknown>()
  const footnoteUses = new Map<string, number>()
  walk(tree, (node) => {
    if (node.type === 'heading') nodes.push(node)
    if (node.type === 'footnoteDefinition') walk(node, (inner) => inFootnotes.add(inner))
    if (node.type === 'html') {
      for (const [, double, single, bare] of node.value.matchAll(ID_ATTRIBUTE)) {
        takenIds.add(decodeHTMLAttribute(double ?? single ?? bare ?? ''))
      }
    }
    if (node.type === 'footnoteReference') {
      const use = (footnoteUses.get(node.identifier) ?? 0) + 1
      footnoteUses.set(node.identifier, use)
      takenIds.add('footnote-label').add(`user-content-fn-${node.identifier}`)
      takenIds.add(`user-content-fnref-${node.identifier}${use > 1 ? `-${use}` : ''}`)
    }
  })
  return { nodes, inFootnotes, takenIds }
}

/** The id that a plugin has set, or that of a `{#name}` suffix, which is removed. */
function takeChosenId(node: HeadingNode): string | undefined {
  const id = node.data?.hProperties?.id
  if (typeof id === 'string' && id !== '') return id

  const last = node.children.at(-1)
  if (last?.type !== 'text') return undefined
  const suffix = ID_SUFFIX.exec(last.value)
  if (suffix) last.value = last.value.slice(0, suffix.index).trimEnd()
  return suffix?.[1]
}
