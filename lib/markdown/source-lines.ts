import type { Element } from 'hast'
import type { Root } from 'mdast'
import { walk } from './walk.js'

const TAG_START = /<[a-z][^\s/<>"'=]*(?=[\s/>]|$)/gi

/**
 * The sanitiser sees only HTML, whose lines are not the body's. For an inspection, each tag,
 * link and image therefore carries its line there in an attribute.
 */
export function markSourceLines(tree: Root): void {
  walk(tree, (node) => {
    const line = node.position?.start.line
    if (line === undefined) return
    if (node.type === 'html') {
      node.value = node.value
        .split('\n')
        .map((text, index) => text.replace(TAG_START, `$& data-source-line=${line + index} `))
        .join('\n')
    } else if (/^(?:link|image)/.test(node.type)) {
      node.data = { ...node.data, hProperties: { ...node.data?.hProperties, dataSourceLine: line } }
    }
  })
}

export function sourceLineOf(element: Element): number | undefined {
  return Number(element.properties.dataSourceLine) || undefined
}
