import {
  applyReplacements,
  type Attribute,
  attributesOf,
  type Replacement,
  tagsIn,
} from './html-tags.js'

const URL_ATTRIBUTE = /^(href|src|action|formaction|poster|cite|data|xlink:href|data-src)$/
const SRCSET_URL = /(^\s*|,\s*)([^\s,]\S*[^\s,])/g
const CSS_URL = /(\burl\(\s*(?:["']|&quot;|&#39;)?|@import\s+["'])([^\s"')&]+)/gi
/** Aether's themes fetch the search index from a string that starts like this. */
const SCRIPT_URL = /(["'`])(\/content(?=[/"'`])[^"'`\s]*)/g

/** Gets a URL as it is written, character references included. */
export type UrlRewriter = (url: string) => string

/** Rewrites the URLs in a page's attributes and styles, and Aerie's own in its scripts. */
export function rewriteHtmlUrls(html: string, rewrite: UrlRewriter): string {
  const replacements: Replacement[] = []
  function replace(start: number, written: string, text: string): void {
    if (text !== written) replacements.push({ start, end: start + written.length, text })
  }
  for (const { name, text, start, end, rawText = '' } of tagsIn(html)) {
    for (const attribute of text.includes('=') ? attributesOf(text, start) : []) {
      replace(attribute.valueStart, attribute.value, rewriteAttribute(attribute, rewrite))
    }
    if (name === 'style') replace(end, rawText, rewriteCssUrls(rawText, rewrite))
    if (name === 'script') replace(end, rawText, rewriteScriptUrls(rawText, rewrite))
  }
  return applyReplacements(html, replacements)
}

export function rewriteCssUrls(css: string, rewrite: UrlRewriter): string {
  return rewriteMatches(css, CSS_URL, rewrite)
}

export function rewriteScriptUrls(script: string, rewrite: UrlRewriter): string {
  return rewriteMatches(script, SCRIPT_URL, rewrite)
}

/** Puts a base path in front of root-relative URLs. */
export function underBasePath(basePath: string): UrlRewriter {
  return (url) => (/^\/(?![/\\])/.test(url) ? basePath + url : url)
}

function rewriteAttribute({ name, value }: Attribute, rewrite: UrlRewriter): string {
  if (value !== '' && URL_ATTRIBUTE.test(name)) return rewrite(value)
  if (/^(image|data-)?srcset$/.test(name)) return rewriteMatches(value, SRCSET_URL, rewrite)
  return name === 'style' ? rewriteCssUrls(value, rewrite) : value
}

function rewriteMatches(text: string, pattern: RegExp, rewrite: UrlRewriter): string {
  return text.replace(pattern, (_whole, before: string, url: string) => before + rewrite(url))
}
