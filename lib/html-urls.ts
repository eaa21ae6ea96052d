// A scan by patterns, not a parse: it runs on every page under a sub-path, and must leave every
// other byte as it is.

const MARKUP =
  /<!--[^]*?(?:-->|$)|<(script|style|textarea)\b((?:"[^"]*"|'[^']*'|[^'"<>])*)>([^]*?)(?=<\/\1|$)|<[a-z](?:"[^"]*"|'[^']*'|[^'"<>])*>/gi
const ATTRIBUTE = /(\s)([^\s"'<>=/]+)(\s*=\s*)(?:"([^"]*)"|'([^']*)'|([^\s"'>]+))/g
const URL_ATTRIBUTE = /^(href|src|action|formaction|poster|cite|data|xlink:href|data-src)$/i
const CSS_URL = /(\burl\(\s*(?:["']|&quot;|&#39;)?|@import\s+["'])([^\s"')&]+)/gi
/** Aether's themes fetch the search index from a string that starts like this. */
const SCRIPT_URL = /(["'`])(\/content(?=[/"'`])[^"'`\s]*)/g

/** Gets a URL as it is written, character references included. */
export type UrlRewriter = (url: string) => string

/** Rewrites the URLs in a page's attributes and styles, and Aerie's own in its scripts. */
export function rewriteHtmlUrls(html: string, rewrite: UrlRewriter): string {
  return html.replace(MARKUP, (whole, rawTag?: string, attributes = '', text = '') => {
    if (whole.startsWith('<!--')) return whole
    if (rawTag === undefined) return rewriteAttributes(whole, rewrite)
    const opening = `<${rawTag}${rewriteAttributes(String(attributes), rewrite)}>`
    const [name, content] = [rawTag.toLowerCase(), String(text)]
    if (name === 'style') return opening + rewriteCssUrls(content, rewrite)
    return opening + (name === 'script' ? rewriteMatches(content, SCRIPT_URL, rewrite) : content)
  })
}

export function rewriteCssUrls(css: string, rewrite: UrlRewriter): string {
  return rewriteMatches(css, CSS_URL, rewrite)
}

/** Puts a base path in front of root-relative URLs. */
export function underBasePath(basePath: string): UrlRewriter {
  return (url) => (/^\/(?![/\\])/.test(url) ? basePath + url : url)
}

function rewriteMatches(text: string, pattern: RegExp, rewrite: UrlRewriter): string {
  return text.replace(pattern, (_whole, before: string, url: string) => before + rewrite(url))
}

function rewriteAttributes(tag: string, rewrite: UrlRewriter): string {
  return tag.replace(
    ATTRIBUTE,
    (whole, space: string, name: string, equals: string, ...forms: unknown[]) => {
      const form = forms.findIndex((value) => value !== undefined)
      const [value, quote] = [String(forms[form]), ['"', "'", ''][form] ?? '']
      const written = (changed: string) => space + name + equals + quote + changed + quote
      if (URL_ATTRIBUTE.test(name)) return written(rewrite(value))
      if (/^(image|data-)?srcset$/i.test(name)) {
        return written(rewriteMatches(value, /(^\s*|,\s*)([^\s,]\S*[^\s,])/g, rewrite))
      }
      return name.toLowerCase() === 'style' ? written(rewriteCssUrls(value, rewrite)) : whole
    },
  )
}
