// What the content API answers, apart from items. Every `url` is a percent-encoded path.

/** One page of a list. */
export interface ListPage<Item> {
  items: Item[]
  /** Of the whole list. */
  total: number
  /** Null when a cursor said where to start. */
  page: number | null
  pageCount: number
  limit: number
  /** Null on the last page. */
  nextCursor: string | null
}

export interface SearchHit<Name = string, Url = string | null> {
  id: string
  collection: Name
  title: string
  slug: string
  url: Url
  /** Escaped HTML, with `<mark>` around the matches. */
  snippet: string
}

export interface Term {
  name: string
  slug: string
  url: string
  /** Of public posts. */
  count: number
}

interface PageLink {
  title: string
  slug: string
  url: string
}

export interface TreeNode extends PageLink {
  id: string
  children: TreeNode[]
}

export interface ChildPage extends PageLink {
  id: string
  order: number
}

export interface Sibling extends PageLink {
  order: number
}

export interface SiblingNavigation {
  siblings: (Sibling & { active: boolean })[]
  prev: Sibling | null
  next: Sibling | null
  parentTitle: string
}

export interface Breadcrumb {
  title: string
  /** The page's whole path, to link to. */
  slug: string
  order: number
  /** True for the last one, the page itself. */
  active: boolean
}

/** What the site has at a path. */
export interface Route<Item> {
  /** Null for a term, and for `/` without a custom page named `homepage`. */
  item: Item | null
  term?: Term & { kind: 'category' | 'tag' }
  /** From the top ancestor down. Empty unless the page is nested. */
  breadcrumbs: Breadcrumb[]
  /** Null unless the page is nested. */
  siblingNavigation: SiblingNavigation | null
  children: ChildPage[]
  /** The theme's template for this path. */
  template: string
}

export interface Redirect {
  /** The path that the page has now. */
  redirect: string
}

export interface Settings {
  siteTitle?: string
  siteDescription?: string
  siteUrl?: string
  siteLogo?: string
  siteIcon?: string
  postsPerPage: number
  timezone?: string
  rssSiteLanguage?: string
  rssCopyright?: string
}

export interface MenuItem {
  id: string | number
  title: string
  /** As an editor wrote it: a path, or a whole URL. */
  url: string
  order?: number
  parent?: string | number | null
  target?: string
  class?: string
  depth: number
  hasChildren: boolean
  children: MenuItem[]
}

export interface SiteSummary {
  settings: Settings
  menu: MenuItem[]
}
