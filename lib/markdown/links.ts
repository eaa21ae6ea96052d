import { decodeHTMLAttribute } from 'entities/decode'
import type { Root } from 'mdast'
import { urlsInHtml } from '../html-urls.js'
import type { MarkdownLink } from './types.js'
import { walk } from './walk.js'

/** No server takes a longer one, and checking one of megabytes would hold up requests. */
const LONGEST_URL = 16_384

/** Anything but a whole URL, or a place on the same page. */
const isInternal = (url: string) => !/^(?:[a-z][a-z0-9+.-]*:|\/\/|[#?]|$)/i.test(url.trim())

/** The links and images of a body that point into the site. The tree must have positions. */
export function findInternalLinks(tree: Root): MarkdownLink[] {
  const links: MarkdownLink[] = []
  walk(tree, (node) => {
    let line = node.position?.start.line ?? 1
    if ('url' in node) links.push({ line, url: node.url })
    if (node.type !== 'html') return
    let searched = 0
    for (const url of urlsInHtml(node.value)) {
      const at = Math.max(searched, node.value.indexOf(url, searched))
      line += node.value.slice(searched, at).split('\n').length - 1
      searched = at
      links.push({ line, url: decodeHTMLAttribute(url) })
    }
  })
  return links.filter(({ url }) => url.length <= LONGEST_URL && isInternal(url))
}
