import type { Element, Root } from 'hast'
import { fromHtml } from 'hast-util-from-html'
import { sanitize } from 'hast-util-sanitize'
import { toHtml } from 'hast-util-to-html'
import { ALLOWED_HTML, URL_ATTRIBUTES } from './allowed-html.js'
import { sourceLineOf } from './source-lines.js'
import type { MarkdownRemark } from './types.js'
import { isHttpsUrl, isScriptStyle, isScriptUrl } from './urls.js'
import { walk } from './walk.js'

const MAX_REMARKS = 100
const MAX_QUOTED_LENGTH = 80
/** Renamed to this, an element is removed with its content. */
const STRIPPED_TAG = 'script'

/** Left open, as in "the <script> tag", each of these would swallow the rest of the body. */
const SWALLOWING_TAG =
  /<(iframe|noembed|noframes|script|select|style|template|textarea|title|xmp)(?=[\s/>])(?:"[^"]*"|'[^']*'|[^"'<>])*>/gi

/** Removes whatever could run a script or take over the page. */
export function sanitizeHtml(html: string): string {
  const tree = parse(html)
  walk(tree, (node) => {
    if (node.type !== 'element') return
    removeUnsafeValues(node)
    keepSpelling(node)
  })
  return toHtml(sanitize(tree, ALLOWED_HTML))
}

/** Names what `sanitizeHtml` removes, comments apart, from HTML that has its source lines marked. */
export function findRemovals(html: string): MarkdownRemark[] {
  const remarks = new Map<string, MarkdownRemark>()
  let line = 1
  walk(parse(html), (node) => {
    if (node.type !== 'element' || remarks.size >= MAX_REMARKS) return
    line = sourceLineOf(node) ?? line
    for (const loss of lossesOf(node)) {
      remarks.set(`${line} ${loss}`, { line, message: `${loss} is removed.` })
    }
  })
  return [...remarks.values()].slice(0, MAX_REMARKS).sort((a, b) => a.line - b.line)
}

function parse(html: string): Root {
  // The first tag of a fragment sets the parser's mode: after a stray <col>, it would drop all
  // text. <plaintext> has no end tag, so it is read as a tag that means nothing.
  const tree = fromHtml(`<br>${closeSwallowingTags(html).replace(/<plaintext/gi, '$&-')}`, {
    fragment: true,
  })
  tree.children.shift()
  return tree
}

function closeSwallowingTags(html: string): string {
  const lastEndTag = new Map<string, number>()
  for (const match of html.matchAll(/<\/([a-z]+)/gi)) {
    lastEndTag.set(String(match[1]).toLowerCase(), match.index)
  }
  return html.replace(SWALLOWING_TAG, (tag, name: string, index: number) =>
    index > (lastEndTag.get(name.toLowerCase()) ?? -1) ? `${tag}</${name}>` : tag,
  )
}

/** Applies the rules that depend on values, which a schema cannot state, and names each loss. */
function removeUnsafeValues(element: Element): string[] {
  const { tagName, properties } = element
  const losses: string[] = []

  if (tagName === 'iframe' && !isHttpsUrl(String(properties.src))) {
    losses.push(`An <iframe> whose address is not https (${quote(properties.src ?? '')})`)
    element.tagName = STRIPPED_TAG
  } else if (tagName === 'input' && String(properties.type).toLowerCase() !== 'checkbox') {
    losses.push('An <input> that is not a checkbox')
    element.tagName = STRIPPED_TAG
  }

  // Browsers may read the content of these as raw text, where an end tag inside an attribute's
  // value would count, so they hold no elements.
  if (tagName === 'iframe') element.children = []
  if (tagName === 'title') element.children = element.children.filter(({ type }) => type === 'text')

  const safe = Object.entries(properties).filter(([name, value]) => {
    const isUnsafe = holdsScript(name, String(value))
    if (isUnsafe) losses.push(`The ${spell(name)} ${quote(value)} of <${tagName}>`)
    return !isUnsafe
  })
  if (losses.length > 0) element.properties = Object.fromEntries(safe)
  return losses
}

function holdsScript(name: string, value: string): boolean {
  if (name === 'style') return isScriptStyle(value)
  if (name === 'srcSet') return value.split(/[\s,]+/).some(isScriptUrl)
  return URL_ATTRIBUTES.has(name) && isScriptUrl(value)
}

/** Undoes what parsing and writing again would change. */
function keepSpelling({ tagName, properties, children: [first] }: Element): void {
  for (const flag of ['dataFootnotes', 'dataFootnoteRef']) {
    if (properties[flag] === '') properties[flag] = true
  }
  // The parser drops one line break after <pre>, and the writer does not put it back.
  if (tagName === 'pre' && first?.type === 'text' && first.value.startsWith('\n')) {
    first.value = `\n${first.value}`
  }
}

function lossesOf(original: Element): string[] {
  const element = { ...original, children: [] }
  const losses = removeUnsafeValues(element)
  if (element.tagName !== original.tagName) return losses.slice(0, 1)

  const kept = sanitize(element, ALLOWED_HTML)
  if (kept.type !== 'element') return [`The tag <${element.tagName.replace(/-$/, '')}>`]
  const lost = Object.keys(element.properties).filter((name) => !(name in kept.properties))
  return [...losses, ...lost.map((name) => `The attribute ${spell(name)} of <${element.tagName}>`)]
}

/** An attribute's name as it is written in HTML, given its name in the tree. */
function spell(property: string): string {
  const element: Element = {
    type: 'element',
    tagName: 'br',
    properties: { [property]: true },
    children: [],
  }
  return toHtml(element).slice('<br '.length, -1)
}

function quote(value: unknown): string {
  const text = String(value)
  return JSON.stringify(
    text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text,
  )
}
