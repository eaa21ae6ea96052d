import { PAGES, POSTS } from '../collections.js'
import type { MediaLookup } from '../content-api/links.js'
import type { IndexReader } from '../content-index/reader.js'
import type { Listed, Section } from '../content-index/site-map.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import type { Term } from '../content-index/terms.js'
import type { PageLink, PageTree } from '../page-tree/navigation.js'
import { BY_PATH, type DocumentQuery, type Filter } from '../query/query.js'
import type { ImageSizes } from '../references/responsive-images.js'
import { TERM_FIELDS, type TermKind } from '../terms.js'

export type TermName = Pick<Term, 'kind' | 'key'>

const POST_ORDER = [
  { field: 'publishDate', descending: true },
  { field: BY_PATH, descending: false },
]

function postQuery(offset: number, limit: number, term?: TermName): DocumentQuery {
  const filters: Filter[] = term
    ? [{ field: TERM_FIELDS[term.kind], operator: 'eq', values: [term.key] }]
    : []
  return { collection: POSTS, audience: 'visitors', filters, sort: POST_ORDER, offset, limit }
}

const ifPublic = (document?: StoredDocument) => (document?.isPublic ? document : undefined)

/** The only door through which the site's pages see content. Nothing hidden passes it. */
export class PublicContent {
  constructor(
    private readonly documents: { readonly index: IndexReader },
    protected readonly tree: PageTree,
    private readonly media: MediaLookup,
  ) {}

  at(address: string): StoredDocument | undefined {
    return ifPublic(this.documents.index.byAddress(address))
  }

  formerlyAt(address: string): StoredDocument | undefined {
    return this.documents.index.byFormerAddress(address)
  }

  named(collection: string, slug: string): StoredDocument | undefined {
    return ifPublic(this.documents.index.bySlug({ name: collection }, slug))
  }

  formerlyNamed(collection: string, slug: string): StoredDocument | undefined {
    return this.documents.index.byFormerSlug({ name: collection }, slug)
  }

  page(slug: string): StoredDocument | undefined {
    return this.named(PAGES.name, slug)
  }

  post(id: string): StoredDocument | undefined {
    return ifPublic(this.documents.index.byId(POSTS, id))
  }

  referenced(collection: string, reference: string): StoredDocument | undefined {
    return ifPublic(this.documents.index.byReference(collection, reference))
  }

  declaredCollections(): string[] {
    const { all } = this.documents.index.collections
    return all.filter(({ kind }) => kind === 'entry').map(({ name }) => name)
  }

  /** In the order of posts. */
  entries(collectionName: string, limit: number): StoredDocument[] {
    const { index } = this.documents
    const collection = index.collections.named(collectionName)
    const query = { audience: 'visitors', sort: POST_ORDER, offset: 0, limit } as const
    return collection ? index.list({ ...query, collection, filters: [] }).documents : []
  }

  neighbourOf(id: string, direction: 'older' | 'newer'): StoredDocument | undefined {
    return this.documents.index.neighbourOf(id, direction)
  }

  /** Newest first, and by file name within one date. */
  posts(offset: number, limit: number, term?: TermName): StoredDocument[] {
    return this.documents.index.list(postQuery(offset, limit, term)).documents
  }

  /** The ids of `posts`. */
  postIds(offset: number, limit: number, term?: TermName): string[] {
    return this.documents.index.listIds(postQuery(offset, limit, term))
  }

  term(kind: TermKind, nameOrSlug: string): Term | undefined {
    return this.documents.index.terms.find(POSTS, kind, nameOrSlug)
  }

  /** Apart from `term`, so that a post's page does not depend on how many others share its tags. */
  termLink(kind: TermKind, name: string): Pick<Term, 'name' | 'slug'> | undefined {
    const term = this.documents.index.terms.find(POSTS, kind, name)
    return term && { name: term.name, slug: term.slug }
  }

  terms(kind: TermKind): Term[] {
    return this.documents.index.terms.all(POSTS, kind)
  }

  childrenOf(slug: string | null): PageLink[] {
    return this.tree.childrenOf(slug)
  }

  /** From the top ancestor down to the custom page with this slug. */
  chainOf(slug: string): PageLink[] {
    const page = this.page(slug)
    return page ? this.tree.chainOf(page) : []
  }

  count(section: Section): number {
    return this.documents.index.siteMap.count(section)
  }

  /** Apart from `count`, so that a page which asks only this does not depend on each new post. */
  hasPosts(): boolean {
    return this.count('posts') > 0
  }

  list(section: Section, offset?: number, limit?: number): Listed[] {
    return this.documents.index.siteMap.list(section, offset, limit)
  }

  aliases(): string[] {
    return this.documents.index.siteMap.aliases()
  }

  spellings(kind: TermKind): string[] {
    return this.documents.index.siteMap.spellings(kind)
  }

  latestChange(): number {
    return this.documents.index.siteMap.latestChange()
  }

  image(url: string): ImageSizes | undefined {
    return this.media.describeImage(url)
  }

  /** The URL that a media field means, if it holds a bare id or URL. */
  mediaUrl(idOrUrl: string): string {
    return this.media.urlOfId(idOrUrl) ?? idOrUrl
  }

  bodyOf(document: StoredDocument): Promise<string> {
    return this.documents.index.bodyOf(document)
  }

  openingOf(document: StoredDocument) {
    return this.documents.index.openingOf(document)
  }
}
