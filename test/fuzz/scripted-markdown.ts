import fc from 'fast-check'
import { fromHtml } from 'hast-util-from-html'
import { visit } from 'unist-util-visit'

const tagName = fc.constantFrom(
  ...`a p b div img svg math mtext mglyph annotation-xml foreignObject desc title style script
    iframe noscript textarea template select option table td form button object use animate xmp
    video source plaintext`.split(/\s+/),
)
const url = fc.constantFrom(
  ...['javascript:x', ' JAVASCRIPT:x', 'java&#10;script:x', '&#106avascript:x', '\x01javascript:x'],
  ...['javascript&colon;x', 'vbscript:x', 'data:text/html,x', 'https://example.com', '#a'],
)
const breakout = tagName.map((name) => `</${name}><img src=x onerror=x>`)
const attribute = fc
  .tuple(
    fc.constantFrom(...'href src xlink:href onerror ONLOAD srcdoc title action poster'.split(' ')),
    fc.constantFrom('"', "'", ''),
    fc.oneof(url, breakout),
  )
  .map(([name, quote, value]) => ` ${name}=${quote}${value}${quote}`)
export const scriptedMarkdown = fc
  .array(
    fc.oneof(
      tagName.map((name) => `<${name}>`),
      tagName.map((name) => `</${name}>`),
      fc
        .tuple(tagName, fc.array(attribute, { maxLength: 2 }))
        .map(([n, a]) => `<${n}${a.join('')}>`),
      url.chain((to) =>
        fc.constantFrom(`[a](${to})`, `![a](<${to}>)`, `<${to}>`, `\n\n[r]: ${to}\n`),
      ),
      fc.constantFrom(
        '\n\n',
        '<div>',
        '[r]',
        '<!--',
        '-->',
        '<![CDATA[',
        ']]>',
        '"',
        '`',
        '\n# {#">}',
      ),
    ),
    { maxLength: 12, size: 'max' },
  )
  .map((pieces) => pieces.join(''))

/** Judges HTML as a browser reads it inside a page, with no code of the sanitiser's. */
export function canRunScript(html) {
  let found = false
  visit(fromHtml(`<!doctype html><body><main>${html}</main>`), 'element', (element) => {
    found ||= /^(script|object|embed|base|meta|form|animate)$/.test(element.tagName)
    for (const [name, value] of Object.entries(element.properties)) {
      const isLink = /^(href|xLinkHref|src|action|poster)$/.test(name)
      const scheme = isLink && URL.parse(String(value), 'https://example.com')?.protocol
      found ||= /^on|^srcdoc$/i.test(name) || /^(javascript|vbscript|data):/.test(scheme)
    }
  })
  return found
}
