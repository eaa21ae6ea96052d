import { readFileSync } from 'node:fs'
import type { DefaultSite, Item, Route, SiteSummary } from 'aerie-cms/client'
import { Html, html } from './html.js'

export type Document = Item<DefaultSite, 'posts' | 'pages', 'html'>

export interface View {
  title: string
  main: Html
}

const STYLE = new Html(readFileSync(new URL('style.css', import.meta.url), 'utf8'))
const LONG_DATE = new Intl.DateTimeFormat('en', { dateStyle: 'long', timeZone: 'UTC' })

/** Editors write the menu's URLs, and escaping would not stop `javascript:` in one. */
export function linkTo({ title, url }: { title: string; url: string }) {
  const isSafe = /^([/?#]|https?:|mailto:)/i.test(url)
  return isSafe ? html`<a href="${url}">${title}</a>` : html`<span>${title}</span>`
}

export function dateOf(iso: string | null | undefined) {
  return iso && html`<time datetime="${iso}">${LONG_DATE.format(new Date(iso))}</time>`
}

export function article(item: Document, route: Route<Document>) {
  const { featuredImage: image } = item
  const crumbs = route.breadcrumbs.map(({ title, slug, active }) =>
    active ? html`<span aria-current="page">${title}</span>` : linkTo({ title, url: slug }),
  )
  const children = route.children.map((child) => html`<li>${linkTo(child)}</li>`)
  const { prev, next } = route.siblingNavigation ?? {}

  return html`${crumbs.length > 0 && html`<nav aria-label="Breadcrumbs">${crumbs}</nav>`}
    <article>
      <h1>${item.title}</h1>
      ${item.subtitle && html`<p class="lead">${item.subtitle}</p>`}
      ${item.collection === 'posts' && dateOf(item.publishDate)}
      ${image && html`<img src="${image.src}" srcset="${image.srcset}" alt="${image.alt}" />`}
      ${new Html(item.html)}
    </article>
    ${
      children.length > 0 &&
      html`<ul aria-label="In this section">
        ${children}
      </ul>`
    }
    ${
      (prev ?? next) &&
      html`<nav aria-label="Nearby pages">
        ${prev && linkTo({ ...prev, title: `← ${prev.title}` })}
        ${next && linkTo({ ...next, title: `${next.title} →` })}
      </nav>`
    }`
}

export function notice(title: string, sentence: string): View {
  return {
    title,
    main: html`<h1>${title}</h1>
      <p>${sentence}</p>`,
  }
}

/** Without `site` when Aerie could not be asked for it. */
export function layout({ title, main }: View, site?: SiteSummary, isPreview = false) {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        <style>
          ${STYLE}
        </style>
      </head>
      <body>
        ${isPreview && html`<p role="status">This is a preview. Visitors do not see it yet.</p>`}
        <header>
          ${linkTo({ title: site?.settings.siteTitle ?? 'Home', url: '/' })}
          <nav aria-label="Site">${site?.menu.map(linkTo)}</nav>
        </header>
        <main>${main}</main>
      </body>
    </html>`
}
