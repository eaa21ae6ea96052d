import type { JsonObject } from '../../schemas/json.js'

export const MAX_DEPTH = 3

/** First path segments that belong to Aerie itself. */
const RESERVED_SLUGS = new Set(
  'aether api post page rss rss.xml sitemap sitemap.html sitemap.xml robots.txt admin content'.split(
    ' ',
  ),
)

export const isReserved = (slug: string): boolean => RESERVED_SLUGS.has(slug)

/** What the tree needs to know of a page. */
export interface TreePage {
  slug: string
  parent: string | null
}

export function parentOf(fields: JsonObject): string | null {
  const { parentPage } = fields
  return (typeof parentPage === 'string' && parentPage.normalize('NFC')) || null
}

/** The pages from the top down to this one, or why it has no place in the tree. */
export type Ancestry<Page> = { chain: Page[] } | { fault: string }

/** `findCustom` gives the custom page with a slug. */
export function traceAncestry<Page extends TreePage>(
  page: Page,
  findCustom: (slug: string) => Page | undefined,
): Ancestry<Page> {
  const chain = [page]
  let top = page
  while (top.parent !== null) {
    const wanted = top.parent
    if (chain.some(({ slug }) => slug === wanted)) return { fault: 'its parents form a loop' }
    const parent = findCustom(wanted)
    if (!parent) {
      const relation = top === page ? 'parent' : 'ancestor'
      return { fault: `its ${relation} "${wanted}" is not a custom page of this site` }
    }
    if (chain.length === MAX_DEPTH) return { fault: `it is more than ${MAX_DEPTH} levels deep` }
    chain.unshift((top = parent))
  }
  if (isReserved(top.slug)) return { fault: `the top-level slug "${top.slug}" is reserved` }
  if (top !== page && (top.slug === 'category' || top.slug === 'tag')) {
    return { fault: `addresses below /${top.slug} belong to terms` }
  }
  return { chain }
}

export function addressOfChain(chain: TreePage[]): string {
  return chain.map(({ slug }) => `/${slug}`).join('')
}
