import { type StoredDocument, titleOf } from '../content-index/stored-document.js'
import type { Term } from '../content-index/terms.js'
import { relatedPostsOf } from '../management/shapes.js'
import { postsPerPage } from '../site/settings.js'
import { later } from '../template/index.js'
import { termAddress, type TermKind } from '../terms.js'
import { listItemOf, metadataOf } from './metadata.js'
import { paginate } from './pagination.js'
import { termLinksOf } from './term-links.js'
import {
  chooseTemplate,
  FALLBACKS,
  LAYOUT,
  type Scene,
  type Variables,
  type View,
} from './visit.js'

// Themes test variables for mere presence, so each view sets only the ones that are its own.

export const HOME_TEMPLATES = ['custom/homepage.html', 'templates/home.html', ...FALLBACKS]

export const documentTemplates = (type: string): string[] => [
  `templates/${type}.html`,
  ...FALLBACKS,
]

export function termTemplates(kind: TermKind, slug: string): string[] {
  const own = [`custom/${kind}-${slug}.html`, `custom/${kind}.html`]
  return [...own, 'templates/taxonomy.html', `templates/${kind}.html`, ...FALLBACKS]
}

/** The page that lends its text to a route whose template is in `custom/` and named after it. */
function findSupportPage({ content, theme }: Scene, candidates: string[]) {
  const slug = /^custom\/(.+)\.html$/.exec(chooseTemplate(theme, candidates))?.[1]
  return slug === undefined ? undefined : content.page(slug)
}

export function homeView(scene: Scene): View {
  const { content, settings } = scene
  const document = findSupportPage(scene, HOME_TEMPLATES)
  const posts = later(() =>
    content.posts(0, postsPerPage(settings)).map((post) => listItemOf(content, post)),
  )
  const variables = { homeRoute: true, posts, ...(document && { metadata: metadataOf(document) }) }
  return { status: 200, candidates: HOME_TEMPLATES, variables, document }
}

export function pageView(document: StoredDocument): View {
  const { collection, id } = document
  const variables = {
    contentRoute: true,
    fileType: collection.type,
    metadata: metadataOf(document),
    contentId: id,
    isCustomPage: false,
  }
  return { status: 200, candidates: documentTemplates(collection.type), variables, document }
}

export function postView({ content }: Scene, document: StoredDocument): View {
  const [{ id }, metadata] = [document, metadataOf(document)]
  const neighbour = (direction: 'older' | 'newer') => {
    const post = content.neighbourOf(id, direction)
    return post ? { title: titleOf(post), slug: post.slug } : null
  }
  const variables = {
    contentRoute: true,
    fileType: 'post',
    metadata,
    contentId: id,
    prevPost: later(() => neighbour('older')),
    nextPost: later(() => neighbour('newer')),
  }
  async function moreVariables(): Promise<Variables> {
    const related = await relatedPostsOf(document, (other) => {
      const post = content.post(other)
      return post && { ...post, fields: metadataOf(post) }
    })
    const aerieTerms = await termLinksOf(content, document)
    if (!related?.length) return { aerieTerms }
    return { aerieTerms, relatedPostsData: (metadata.relatedPostsData = related) }
  }
  return { status: 200, candidates: documentTemplates('post'), variables, moreVariables, document }
}

const TERM_WORDS = {
  category: { title: 'Category:', subtitle: 'posts in', description: 'Posts filed under' },
  tag: { title: 'Tagged:', subtitle: 'posts tagged', description: 'Posts with the tag' },
}

/** Undefined beyond the last page. */
export function termView(scene: Scene, { kind, key, name, slug, count }: Term): View | undefined {
  const address = termAddress(kind, slug)
  const list = paginate(scene, { address, total: count, term: { kind, key }, previewLength: 200 })
  if (!list) return undefined

  const { page = 1 } = scene.visit
  const words = TERM_WORDS[kind]
  const generated = {
    title: `${words.title} ${name}${page > 1 ? ` - Page ${page}` : ''}`,
    subtitle: `${count} ${words.subtitle} ${name}`,
    description: `${words.description} ${name}`,
  }
  const candidates = termTemplates(kind, slug)
  const document = findSupportPage(scene, candidates)
  const lent = document && metadataOf(document)
  const variables = {
    taxonomyRoute: true,
    fileType: kind,
    taxonomyType: kind,
    taxonomyTerm: name,
    [`${kind}Name`]: name,
    ...list,
    metadata: document && document.slug !== kind ? lent : { ...lent, ...generated },
  }
  return { status: 200, candidates, variables, document }
}

export function notFoundView(): View {
  const metadata = {
    title: '404 - Page not found',
    description: 'There is nothing at this address.',
  }
  return { status: 404, candidates: [LAYOUT], variables: { notFoundRoute: true, metadata } }
}

export function serverErrorView(): View {
  const metadata = { title: '500 - Server error', description: 'This page could not be shown.' }
  return { status: 500, candidates: [LAYOUT], variables: { serverErrorRoute: true, metadata } }
}
