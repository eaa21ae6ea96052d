import { toUrlPath } from '../addresses.js'
import type { Listed, Section } from '../content-index/site-map.js'
import { isSupportAddress } from '../custom-pages/templates.js'
import { escapeHtml } from '../html-escape.js'
import { type Answer, htmlAnswer } from '../http/answer.js'
import { textSetting } from '../site/settings.js'
import { termAddress, type TermKind } from '../terms.js'
import { mapGently, timeSlices } from '../time-slices.js'
import { FEED } from './feed.js'
import type { Scene } from './visit.js'
import { escapeXml, xmlAnswer } from './xml.js'

export const SITEMAP = '/sitemap.xml'
export const HTML_SITEMAP = '/sitemap.html'
export const ROBOTS = '/robots.txt'

/** The most that the sitemap protocol allows in one file. */
const ADDRESSES_PER_SITEMAP = 50_000

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
const NAMESPACE = 'xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"'

interface Group {
  heading: string
  priority: string
  frequency: string
  size: number
  slice: (offset: number, limit: number) => Listed[]
}

function groupsOf({ content, theme }: Scene): Group[] {
  const all = (links: Listed[]) => ({
    size: links.length,
    slice: (offset: number, limit: number) => links.slice(offset, offset + limit),
  })
  const one = (address: string, title: string) => ({ address, title, changedAt: null })
  const terms = (kind: TermKind) =>
    all(content.terms(kind).map(({ slug, name }) => one(termAddress(kind, slug), name)))
  const custom = content.list('custom').filter(({ address }) => !isSupportAddress(theme, address))
  const inSlices = (section: Section) => ({
    size: content.count(section),
    slice: (offset: number, limit: number) => content.list(section, offset, limit),
  })
  const posts = inSlices('posts')
  const feed = all(posts.size > 0 ? [one(FEED, 'RSS feed')] : [])
  return [
    { heading: 'Home', priority: '1.0', frequency: 'daily', ...all([one('', 'Home')]) },
    { heading: 'Posts', priority: '0.8', frequency: 'weekly', ...posts },
    { heading: 'Sections', priority: '0.6', frequency: 'monthly', ...all(custom) },
    { heading: 'Pages', priority: '0.7', frequency: 'monthly', ...all(content.list('normal')) },
    { heading: 'More', priority: '0.7', frequency: 'weekly', ...inSlices('entries') },
    { heading: 'Categories', priority: '0.6', frequency: 'weekly', ...terms('category') },
    { heading: 'Tags', priority: '0.5', frequency: 'weekly', ...terms('tag') },
    { heading: 'Feed', priority: '0.4', frequency: 'daily', ...feed },
  ]
}

function partsOf(groups: Group[], perFile: number): string[] {
  const length = Math.ceil(groups.reduce((sum, { size }) => sum + size, 0) / perFile)
  return length > 1 ? Array.from({ length }, (_, part) => `/sitemap-${part + 1}.xml`) : []
}

/** The files that `/sitemap.xml` points to. None while the site fits into that one. */
export function sitemapParts(scene: Scene, perFile = ADDRESSES_PER_SITEMAP): string[] {
  return partsOf(groupsOf(scene), perFile)
}

/** The XML sitemap or the part of it that the visit asks for, if there is one. */
export async function xmlSitemapOf(
  scene: Scene,
  perFile = ADDRESSES_PER_SITEMAP,
): Promise<Answer | undefined> {
  const { address, baseUrl } = scene.visit
  const locOf = (path: string) => `<loc>${escapeXml(baseUrl + toUrlPath(path) || '/')}</loc>`
  const wrap = (root: string, lines: string[]) =>
    xmlAnswer(`${DECLARATION}\n<${root} ${NAMESPACE}>\n${lines.join('\n')}\n</${root}>\n`)

  const [pause, groups] = [timeSlices(), groupsOf(scene)]
  const parts = partsOf(groups, perFile)
  if (address === SITEMAP && parts.length > 0) {
    return wrap(
      'sitemapindex',
      parts.map((part) => `<sitemap>${locOf(part)}</sitemap>`),
    )
  }
  let start = address === SITEMAP ? 0 : parts.indexOf(address) * perFile
  if (start < 0) return undefined

  const lines: string[] = []
  for (const { size, slice, priority, frequency } of groups) {
    await pause()
    for (const link of start < size ? slice(start, perFile - lines.length) : []) {
      await pause()
      const changed =
        link.changedAt === null
          ? ''
          : `<lastmod>${new Date(link.changedAt).toISOString()}</lastmod>`
      const hints = `<changefreq>${frequency}</changefreq><priority>${priority}</priority>`
      lines.push(`<url>${locOf(link.address)}${changed}${hints}</url>`)
    }
    start = Math.max(0, start - size)
  }
  return wrap('urlset', lines)
}

export async function htmlSitemapOf(scene: Scene): Promise<Answer> {
  const { settings, visit } = scene
  const heading = escapeHtml(`Sitemap of ${textSetting(settings, 'siteTitle') ?? 'this site'}`)
  const itemOf = ({ address, title }: Listed) =>
    `<li><a href="${escapeHtml(visit.basePath + toUrlPath(address || '/'))}">${escapeHtml(title || address)}</a></li>`
  const [pause, groups] = [timeSlices(), groupsOf(scene).filter(({ size }) => size > 0)]
  const sections = await mapGently(groups, async (group) => {
    const items = await mapGently(group.slice(0, group.size), itemOf, pause)
    return `<h2>${group.heading}</h2>\n<ul>\n${items.join('\n')}\n</ul>`
  })
  return htmlAnswer(`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<title>${heading}</title>
<style>
body { max-width: 44rem; margin: 3rem auto; padding: 0 1.25rem; font: 1rem/1.5 system-ui, sans-serif; }
h2 { margin-top: 2rem; font-size: 1.1rem; }
ul { columns: 18rem; padding: 0; list-style: none; }
a { display: inline-block; padding: 0.2rem 0; }
</style>
</head>
<body>
<main>
<h1>${heading}</h1>
${sections.join('\n')}
</main>
</body>
</html>
`)
}

export function robotsOf({ content, visit }: Scene): Answer {
  const maps = content.hasPosts() ? [SITEMAP, FEED] : [SITEMAP]
  const lines = [
    'User-agent: *',
    'Allow: /',
    ...maps.map((map) => `Sitemap: ${visit.baseUrl}${map}`),
  ]
  return {
    status: 200,
    headers: { 'content-type': 'text/plain; charset=utf-8' },
    body: `${lines.join('\n')}\n`,
  }
}
