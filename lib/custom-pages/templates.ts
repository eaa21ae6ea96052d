import { toUrlPath } from '../addresses.js'
import type { ActiveTheme } from '../themes/theme.js'
import { FALLBACKS } from '../website/visit.js'

export const HOMEPAGE = '/homepage'

/** The path at which visitors see the document that has this address. */
export const shownPathOf = (address: string): string =>
  toUrlPath(address === HOMEPAGE ? '/' : address)

/** For `/a/b`: `custom/a-b.html`, then `custom/a.html`, then the theme's general templates. */
export function templatesUpTheChain(slugs: string[]): string[] {
  const own = slugs.map((_, depth) => `custom/${slugs.slice(0, depth + 1).join('-')}.html`)
  return [...own.reverse(), 'templates/custom.html', ...FALLBACKS]
}

/** Whether a custom page here would only lend its text to the home page or to terms. */
export function isSupportAddress({ templates }: ActiveTheme, address: string): boolean {
  if ([HOMEPAGE, '/category', '/tag'].includes(address)) return true
  return /^\/(category|tag)-[^/]+$/.test(address) && templates.has(`custom${address}.html`)
}
