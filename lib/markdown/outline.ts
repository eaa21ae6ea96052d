import type { Nodes, Root } from 'mdast'
import { walk } from './walk.js'

/** Offsets in the body as it is written. */
export interface Span {
  start: number
  end: number
}

/** Where the parts of a body stand that matter to an edit of its images. */
export interface Outline {
  code: Span[]
  tables: Span[]
  html: (Span & { value: string })[]
  /** A reference-style image has the `label` of its definition, and no `url`. */
  images: (Span & { url?: string; label?: string })[]
  definitions: (Span & { url: string; label: string })[]
  /** The labels that links refer to. */
  linkLabels: string[]
}

const spanOf = ({ position }: Nodes): Span => ({
  start: position?.start.offset ?? 0,
  end: position?.end.offset ?? 0,
})

/** The tree must have positions. */
export function outlineOf(tree: Root): Outline {
  const outline: Outline = {
    code: [],
    tables: [],
    html: [],
    images: [],
    definitions: [],
    linkLabels: [],
  }
  walk(tree, (node) => {
    const span = spanOf(node)
    if (node.type === 'table') outline.tables.push(span)
    else if (node.type === 'code' || node.type === 'inlineCode') outline.code.push(span)
    else if (node.type === 'html') outline.html.push({ ...span, value: node.value })
    else if (node.type === 'image') outline.images.push({ ...span, url: node.url })
    else if (node.type === 'linkReference') outline.linkLabels.push(node.identifier)
    else if (node.type === 'imageReference') {
      outline.images.push({ ...span, label: node.identifier })
    } else if (node.type === 'definition') {
      outline.definitions.push({ ...span, url: node.url, label: node.identifier })
    }
  })
  return outline
}
