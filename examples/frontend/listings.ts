// The parts of a page that ask Aerie for a list.
import type { DefaultSite, Filter, ListPage } from 'aerie-cms/client'
import { cms } from './cms.js'
import { Html, html } from './html.js'
import { dateOf, linkTo } from './views.js'

const PER_PAGE = 5

const pageIn = (query: URLSearchParams) => Math.max(1, parseInt(query.get('page') ?? '') || 1)

export async function postList(query: URLSearchParams, filter?: Filter<DefaultSite, 'posts'>) {
  const posts = await cms.list('posts', {
    filter,
    fields: ['title', 'url', 'excerpt', 'publishDate'],
    limit: PER_PAGE,
    page: pageIn(query),
  })
  const entries = posts.items.map(
    (post) =>
      html`<li>
        <h2>${linkTo(post)}</h2>
        ${dateOf(post.publishDate)}
        <p>${post.excerpt}</p>
      </li>`,
  )
  return paged({ ...posts, items: entries }, query)
}

export async function searchResults(query: URLSearchParams) {
  const text = query.get('q') ?? ''
  const form = html`<form role="search">
    <input type="search" name="q" value="${text}" aria-label="Words to find" />
    <button>Search</button>
  </form>`
  if (text.trim() === '') return form

  const hits = await cms.search(text, { limit: PER_PAGE, page: pageIn(query) })
  const entries = hits.items.map(
    (hit) =>
      html`<li>
        <h2>${linkTo(hit)}</h2>
        <p>${new Html(hit.snippet)}</p>
      </li>`,
  )
  return html`${form}${paged({ ...hits, items: entries }, query)}`
}

export async function termList(kind: 'categories' | 'tags') {
  const terms = await cms.terms(kind)
  return html`<ul>
    ${terms.map(({ name, url, count }) => html`<li>${linkTo({ title: name, url })} (${count})</li>`)}
  </ul>`
}

function paged({ items, pageCount }: ListPage<Html>, query: URLSearchParams) {
  if (items.length === 0) return html`<p>Nothing was found.</p>`
  const page = pageIn(query)
  function turn(title: string, to: number) {
    const turned = new URLSearchParams(query)
    turned.set('page', String(to))
    return to >= 1 && to <= pageCount && linkTo({ title, url: `?${turned.toString()}` })
  }
  return html`<ul class="entries">
      ${items}
    </ul>
    <nav aria-label="Pages">${turn('← Previous', page - 1)} ${turn('Next →', page + 1)}</nav>`
}
