import { toUrlPath } from '../addresses.js'
import { isSupportAddress } from '../custom-pages/templates.js'
import { isListing } from '../custom-pages/view.js'
import { escapeHtml } from '../html-escape.js'
import { searchIndexAddress } from '../search/theme-index.js'
import { postsPerPage } from '../site/settings.js'
import { termAddress } from '../terms.js'
import { FEED } from '../website/feed.js'
import { locate } from '../website/locate.js'
import { exportedPageAddress, pageCountOf } from '../website/pagination.js'
import { HTML_SITEMAP, ROBOTS, SITEMAP, sitemapParts } from '../website/sitemaps.js'
import type { Scene } from '../website/visit.js'
import { isSafePath } from './output-folder.js'

/** A file that holds what the site answers at an address. */
export interface PlannedPage {
  file: string
  address: string
  page?: number
}

export interface Plan {
  pages: PlannedPage[]
  /** Files whose text is already known. */
  texts: Map<string, string>
  warnings: string[]
}

/** No page can be at an address that is reserved, so this one is always the 404 page. */
export const NOWHERE = '/post'

/** Gives each file to the first that asks, so that no file replaces another or stands in a folder's way. */
export class FileClaims {
  readonly #files = new Set<string>()
  readonly #folders = new Set<string>()

  constructor(private readonly ignoresCase: boolean) {}

  take(path: string): boolean {
    const file = this.ignoresCase ? path.toLowerCase() : path
    // A folder that is known has had all those above it checked.
    const folders: string[] = []
    for (let end = file.lastIndexOf('/'); end > 0; end = file.lastIndexOf('/', end - 1)) {
      const folder = file.slice(0, end)
      if (this.#folders.has(folder)) break
      folders.push(folder)
    }
    const isTaken = this.#files.has(file) || this.#folders.has(file)
    if (!isSafePath(path) || isTaken || folders.some((name) => this.#files.has(name))) return false
    this.#files.add(file)
    for (const folder of folders) this.#folders.add(folder)
    return true
  }
}

/** Every page of the site, and the redirects that a static host needs as files. */
export function planExport(scene: Scene, claims: FileClaims): Plan {
  const { content, theme, settings, visit } = scene
  const cleanUrls = visit.exporting?.cleanUrls ?? true
  const plan: Plan = { pages: [], texts: new Map(), warnings: [] }
  const fileOf = (address: string, page = 1) =>
    exportedPageAddress(address, page, cleanUrls).slice(1) + (cleanUrls ? '/index.html' : '')

  function add(page: PlannedPage): void {
    if (claims.take(page.file)) plan.pages.push(page)
    else
      plan.warnings.push(
        `${page.address} was left out: "${page.file}" is taken, or is no safe name.`,
      )
  }
  function addLaterPages(address: string, posts: number): void {
    const last = pageCountOf(posts, postsPerPage(settings))
    for (let page = 2; page <= last; page++) add({ file: fileOf(address, page), address, page })
  }
  function addRedirect(file: string, address: string): void {
    if (claims.take(file)) plan.texts.set(file, redirectPage(visit.basePath + toUrlPath(address)))
  }

  const posts = content.count('posts')
  add({ file: 'index.html', address: '/' })
  add({ file: '404.html', address: NOWHERE })
  add({ file: 'sitemap/index.html', address: HTML_SITEMAP })
  const own = [
    posts > 0 ? FEED : undefined,
    SITEMAP,
    ...sitemapParts(scene),
    searchIndexAddress(theme),
  ]
  for (const address of [...own, HTML_SITEMAP, ROBOTS]) {
    if (address) add({ file: address.slice(1), address })
  }

  const custom = content.list('custom').filter(({ address }) => !isSupportAddress(theme, address))
  const documents = [content.list('posts'), content.list('normal'), custom, content.list('entries')]
  for (const { address } of documents.flat()) add({ file: fileOf(address), address })
  for (const { address } of custom) if (isListing(address)) addLaterPages(address, posts)

  for (const kind of ['category', 'tag'] as const) {
    for (const { slug, count } of content.terms(kind)) {
      const address = termAddress(kind, slug)
      add({ file: fileOf(address), address })
      addLaterPages(address, count)
    }
    // Themes link a term by its name, as each post spells it.
    for (const name of content.spellings(kind).filter((each) => !each.includes('/'))) {
      const slug = content.termLink(kind, name)?.slug ?? name
      addRedirect(fileOf(termAddress(kind, name)), termAddress(kind, slug))
    }
  }

  const rules: string[] = []
  for (const alias of content.aliases()) {
    const target = locate(scene, alias)
    if (target?.kind !== 'redirect') continue
    addRedirect(/\.html?$/.test(alias) ? alias.slice(1) : fileOf(alias), target.address)
    rules.push(
      `${[alias, target.address].map((each) => visit.basePath + toUrlPath(each)).join(' ')} 301\n`,
    )
  }
  if (rules.length > 0 && claims.take('_redirects')) plan.texts.set('_redirects', rules.join(''))
  return plan
}

function redirectPage(url: string): string {
  const href = escapeHtml(url)
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Redirecting</title>
<link rel="canonical" href="${href}">
<meta name="robots" content="noindex">
<meta http-equiv="refresh" content="0; url=${href}">
<p>This page is at <a href="${href}">${href}</a>.</p>
</html>
`
}
