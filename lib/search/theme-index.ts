import { toUrlPath } from '../addresses.js'
import { type StoredDocument, titleOf } from '../content-index/stored-document.js'
import { isSupportAddress } from '../custom-pages/templates.js'
import { type Answer, jsonAnswer } from '../http/answer.js'
import { parentOf } from '../page-tree/ancestry.js'
import { textSetting } from '../site/settings.js'
import { later } from '../template/index.js'
import { termNames } from '../terms.js'
import type { ActiveTheme } from '../themes/theme.js'
import type { Scene, Variables } from '../website/visit.js'

// The index that a theme's script searches in the browser. It holds summaries, never bodies.

const SEARCH_TEMPLATES = ['custom/search.html', 'custom/find.html', 'custom/lookup.html']

/** Themes put `/content` in front. */
const indexUrlOf = ({ name }: ActiveTheme) => `/themes/${name}/assets/json/search-index.json`

const hasSearch = ({ templates }: ActiveTheme) =>
  SEARCH_TEMPLATES.some((path) => templates.has(path))

/** Undefined for a theme without a search template. */
export function searchIndexAddress(theme: ActiveTheme): string | undefined {
  return hasSearch(theme) ? `/content${indexUrlOf(theme)}` : undefined
}

export function searchVariables(scene: Scene, template: string): Variables {
  if (!hasSearch(scene.theme)) return {}
  return {
    isSearchPage: SEARCH_TEMPLATES.includes(template),
    hasSearchIndex: true,
    searchIndexUrl: toUrlPath(indexUrlOf(scene.theme)),
    searchStats: later(() => statsOf(scene)),
  }
}

export function searchIndexOf(scene: Scene): Answer {
  const { content, visit } = scene
  const posts = content.posts(0, content.count('posts')).map((post) => ({
    ...entryOf(post, visit.basePath),
    category: termNames(post.fields, 'category')[0] ?? '',
    tags: termNames(post.fields, 'tag'),
  }))
  const pages = listedPages(scene)
    .flatMap(({ address }) => content.at(address) ?? [])
    .map((page) => ({
      ...entryOf(page, visit.basePath),
      parentPage: parentOf(page.fields) ?? undefined,
    }))
  return jsonAnswer({ meta: statsOf(scene), index: [...posts, ...pages] })
}

function listedPages({ content, theme }: Scene) {
  return content.list('custom').filter(({ address }) => !isSupportAddress(theme, address))
}

function statsOf(scene: Scene) {
  const { content, theme } = scene
  const totalPosts = later(() => content.count('posts'))
  const totalPages = later(() => listedPages(scene).length)
  return {
    generatedAt: later(() => new Date(content.latestChange()).toISOString()),
    totalItems: later(() => Number(totalPosts.value) + Number(totalPages.value)),
    totalPosts,
    totalPages,
    themeName: theme.name,
    version: '1.0.0',
  }
}

function entryOf(document: StoredDocument, basePath: string) {
  const { id, address, fields, dates, collection } = document
  const excerpt = textSetting(fields, 'excerpt') ?? ''
  return {
    id,
    title: titleOf(document),
    path: basePath + toUrlPath(address ?? ''),
    content: excerpt || (textSetting(fields, 'seoDescription') ?? ''),
    excerpt,
    type: collection.type,
    publishDate: (dates.publishDate ?? dates.createdAt)?.iso ?? '',
    author: textSetting(fields, 'author') ?? '',
  }
}
