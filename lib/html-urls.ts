import { type Attribute, attributesOf, type Tag, tagsIn } from './html-tags.js'
import { type AnyText, mapPieces } from './long-text.js'
import { replaceAt, type Replacement } from './replacements.js'

const URL_ATTRIBUTE = /^(href|src|action|formaction|poster|cite|data|xlink:href|data-src)$/
const SRCSET_URL = /(^\s*|,\s*)([^\s,]\S*[^\s,])/g
const CSS_URL = /(\burl\(\s*(?:["']|&quot;|&#39;)?|@import\s+["'])([^\s"')&]+)/gi
/**
 * A string that is, or begins, a URL of Aerie's own: Aether's themes fetch the search index so.
 * Text with spaces is someone's words, and what follows a `+` is the end of another URL.
 */
const SCRIPT_URL = /((?<!\+\s{0,8})["'`])(\/(?:api\/)?content(?:\/[^"'`\s]*)?)(?=["'`])/g
const META_URL = /^(og:(image|url|video|audio)|twitter:image)$/

/** Gets a URL as it is written, character references included. */
export type UrlRewriter = (url: string) => string

/** Rewrites the URLs in a page's attributes and styles, and Aerie's own in its scripts. */
export function rewriteHtmlUrls(html: AnyText, rewrite: UrlRewriter): Promise<AnyText> {
  return mapPieces(html, (piece) =>
    replaceAt(piece, tagsIn(piece), (tag) => replacementsIn(tag, rewrite)),
  )
}

/** The URLs that `rewriteHtmlUrls` would be asked about. */
export function urlsInHtml(html: string): string[] {
  const urls: string[] = []
  const note: UrlRewriter = (url) => {
    urls.push(url)
    return url
  }
  for (const tag of tagsIn(html)) replacementsIn(tag, note)
  return urls
}

/** Makes a page work below a base path. */
export async function rebaseHtml(html: AnyText, basePath: string): Promise<AnyText> {
  return basePath === '' ? html : rewriteHtmlUrls(html, underBasePath(basePath))
}

function replacementsIn({ name, text, start, end, rawText = '' }: Tag, rewrite: UrlRewriter) {
  const replacements: Replacement[] = []
  function replace(start: number, written: string, text: string): void {
    if (text !== written) replacements.push({ start, end: start + written.length, text })
  }
  const attributes = text.includes('=') ? attributesOf(text, start) : []
  const contentIsUrl = name === 'meta' && attributes.some(({ value }) => META_URL.test(value))
  for (const attribute of attributes) {
    const read =
      contentIsUrl && attribute.name === 'content' ? { ...attribute, name: 'href' } : attribute
    replace(attribute.valueStart, attribute.value, rewriteAttribute(read, rewrite))
  }
  if (name === 'style') replace(end, rawText, rewriteMatches(rawText, CSS_URL, rewrite))
  if (name === 'script') replace(end, rawText, rewriteMatches(rawText, SCRIPT_URL, rewrite))
  return replacements
}

/**
 * For a theme's style sheet or script under a base path, what makes its bytes work there.
 * Undefined if the file can be sent as it is.
 */
export function assetRebaser(
  path: string,
  basePath: string,
): ((bytes: Buffer) => Buffer) | undefined {
  const pattern = /\.css$/i.test(path) ? CSS_URL : /\.m?js$/i.test(path) && SCRIPT_URL
  if (!pattern || basePath === '') return undefined
  // Latin-1 gives back every byte, whatever the file's real encoding is.
  return (bytes) =>
    Buffer.from(
      rewriteMatches(bytes.toString('latin1'), pattern, underBasePath(basePath)),
      'latin1',
    )
}

/** Puts a base path in front of root-relative URLs. */
function underBasePath(basePath: string): UrlRewriter {
  return (url) => (/^\/(?![/\\])/.test(url) ? basePath + url : url)
}

function rewriteAttribute({ name, value }: Attribute, rewrite: UrlRewriter): string {
  if (value !== '' && URL_ATTRIBUTE.test(name)) return rewrite(value)
  if (/^(image|data-)?srcset$/.test(name)) return rewriteMatches(value, SRCSET_URL, rewrite)
  return name === 'style' ? rewriteMatches(value, CSS_URL, rewrite) : value
}

function rewriteMatches(text: string, pattern: RegExp, rewrite: UrlRewriter): string {
  return text.replace(pattern, (_whole, before: string, url: string) => before + rewrite(url))
}
