import { toUrlPath } from '../addresses.js'
import { type StoredDocument, titleOf } from '../content-index/stored-document.js'
import { breadcrumbsOf, type PageLink, siblingNavigationOf } from '../page-tree/navigation.js'
import { later } from '../template/index.js'
import { type TermKind, termNames } from '../terms.js'
import { mapGently } from '../time-slices.js'
import { metadataOf } from '../website/metadata.js'
import { paginate } from '../website/pagination.js'
import type { PublicContent } from '../website/public-content.js'
import { chooseTemplate, LAYOUT, type Scene, type Variables, type View } from '../website/visit.js'
import { templatesUpTheChain } from './templates.js'

const LISTINGS = new Set(['blog', 'archive', 'articles', 'news', 'search'])

const COUNT_PAGES = new Map<string, { singular: string; kinds: TermKind[] }>([
  ['categories', { singular: 'category', kinds: ['category'] }],
  ['tags', { singular: 'tag', kinds: ['tag'] }],
  ['topics', { singular: 'topic', kinds: ['category', 'tag'] }],
])

const RECENT_POSTS = 5

/** Whether the custom page at this address lists all posts, by its first segment. */
export const isListing = (address: string): boolean => LISTINGS.has(address.split('/')[1] ?? '')

/** Undefined beyond the last page of a listing. */
export function customPageView(scene: Scene, document: StoredDocument): View | undefined {
  const { content, theme } = scene
  const chain = content.chainOf(document.slug)
  const slugs = chain.map(({ slug }) => slug)
  const [address, parent] = [`/${slugs.join('/')}`, chain.at(-2)]
  const posts = isListing(address)
    ? paginate(scene, { address, total: content.count('posts') })
    : { recentPosts: later(() => recentPosts(content)) }
  if (!posts) return undefined

  const candidates = templatesUpTheChain(slugs)
  const metadata = metadataOf(document)
  // Some layouts print the body only for a normal page, and take any other for a list of posts.
  if (!isListing(address) && chooseTemplate(theme, candidates) === LAYOUT)
    metadata.pageType = 'normal'

  const variables = {
    ...{ contentRoute: true, isCustomPage: true, isCustomTemplate: true, fileType: 'page' },
    metadata,
    contentId: document.id,
    customPath: address.slice(1),
    parentPage: parent ? { title: parent.title, slug: parent.slug } : null,
    ...(parent && { breadcrumbs: breadcrumbsOf(chain) }),
    siblingNavigation: later(() =>
      parent
        ? siblingNavigationOf(document.slug, content.childrenOf(parent.slug), parent.title)
        : null,
    ),
    aerieChildren: later(() => content.childrenOf(document.slug).map(linkTo)),
    aerieTree: later(() => chain[0] && treeFrom(content, chain[0], address)),
    ...posts,
  }
  const moreVariables = () => termCounts(content, slugs[0] ?? '')
  return { status: 200, candidates, variables, moreVariables, document }
}

const linkTo = ({ title, slug, address }: PageLink) => ({ title, slug, url: toUrlPath(address) })

function treeFrom(content: PublicContent, page: PageLink, current: string): object {
  const children = content.childrenOf(page.slug).map((child) => treeFrom(content, child, current))
  return { ...linkTo(page), active: page.address === current, children }
}

function recentPosts(content: PublicContent): object[] {
  const recent = content.posts(0, RECENT_POSTS).map(metadataOf)
  return recent.map((metadata) => ({ metadata, frontmatter: metadata }))
}

async function termCounts(content: PublicContent, plural: string): Promise<Variables> {
  const { singular, kinds } = COUNT_PAGES.get(plural) ?? {}
  if (!kinds) return {}
  const summaryOf = (post: StoredDocument) => {
    const [category] = termNames(post.fields, 'category')
    return { id: post.id, title: titleOf(post), slug: post.slug, category }
  }
  const lists = await mapGently(kinds, (kind) => content.terms(kind))
  const terms = await mapGently(lists.flat(), ({ kind, key, name, slug, count }) => ({
    ...{ name, slug, count },
    posts: later(() => content.posts(0, count, { kind, key }).map(summaryOf)),
    ...(kinds.length > 1 && { taxonomyType: kind }),
  }))
  const flags = { hasTaxonomyData: true, taxonomiesType: plural, taxonomyType: singular }
  return { ...flags, taxonomies: terms, [plural]: terms }
}
