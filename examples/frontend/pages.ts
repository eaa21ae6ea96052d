// From a URL to an answer. One call to `route` says what is there.
import { AerieError, type Route } from 'aerie-cms/client'
import { cms } from './cms.js'
import { type Html, html } from './html.js'
import { postList, searchResults, termList } from './listings.js'
import { article, type Document, layout, notice, type View } from './views.js'

export type Answer = { status: number; page: Html } | { status: number; location: string }

/** Pages of the starter site, by slug, that have a list below their text. */
const LISTINGS = new Map<string, (query: URLSearchParams) => Promise<Html>>([
  ['homepage', postList],
  ['blog', postList],
  ['archive', postList],
  ['categories', () => termList('categories')],
  ['tags', () => termList('tags')],
  ['search', searchResults],
])

export async function answer({ pathname, search, searchParams }: URL): Promise<Answer> {
  const preview = searchParams.get('preview')
  try {
    const [route, site] = await Promise.all([cms.route(pathname, { preview }), cms.site()])
    if (!route) {
      return { status: 404, page: layout(notice('Not found', 'No page has this address.'), site) }
    }
    if ('redirect' in route) return { status: 301, location: route.redirect + search }
    return { status: 200, page: layout(await viewOf(route, searchParams), site, Boolean(preview)) }
  } catch (error) {
    // These two are the visitor's to mend, and Aerie's sentence says how.
    const codes = ['AERIE_PREVIEW_GONE', 'AERIE_INVALID_QUERY']
    if (!(error instanceof AerieError && codes.includes(error.code))) throw error
    return { status: error.status, page: layout(notice('That did not work', error.message)) }
  }
}

async function viewOf(route: Route<Document>, query: URLSearchParams): Promise<View> {
  const { item, term } = route
  if (item) {
    const listing = item.collection === 'pages' && (await LISTINGS.get(item.slug)?.(query))
    return { title: item.title, main: html`${article(item, route)}${listing}` }
  }
  const filter = term && (term.kind === 'tag' ? { tags: term.slug } : { category: term.slug })
  const title = term?.name ?? 'Posts'
  return {
    title,
    main: html`<h1>${title}</h1>
      ${await postList(query, filter)}`,
  }
}
