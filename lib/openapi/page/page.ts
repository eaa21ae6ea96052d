import { createHash, randomUUID } from 'node:crypto'
import { escapeHtml } from '../../html-escape.js'
import { type Answer, htmlAnswer } from '../../http/answer.js'
import { nameIn } from '../components.js'
import type { Description, Schema } from '../types.js'
import { type Call, forSingleQuotes, type Resolve } from './curl.js'
import { Html, markup, prose } from './html.js'
import { operationHtml } from './operation-html.js'
import { fieldsOf, typeOf } from './schema-html.js'
import { SCRIPT } from './script.js'
import { STYLE } from './style.js'

interface Section {
  id: string
  label: string
  description?: string
  entries: Html[]
}

const hashOf = (text: string) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`

const POLICY = [
  "default-src 'none'",
  `style-src ${hashOf(STYLE)}`,
  `script-src ${hashOf(SCRIPT)}`,
  'img-src data:',
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ')

function componentHtml([name, schema]: [string, Schema]): Html {
  return markup`<details id="schema-${name}" data-words="${name}"><summary><code>${name}</code></summary>
<div class="inside">${[
    schema.description && markup`<p>${prose(schema.description)}</p>`,
    !schema.properties && markup`<p class="type">${typeOf(schema)}</p>`,
    fieldsOf(schema),
  ]}</div></details>`
}

function sectionsOf(
  { tags, paths, components: { schemas } }: Description,
  baseUrl: string,
): Section[] {
  const resolve: Resolve = (schema) => (schema.$ref ? (schemas[nameIn(schema.$ref)] ?? {}) : schema)
  const calls = Object.entries(paths).flatMap(([path, operations]) =>
    Object.entries(operations).map(([method, operation]): Call => ({ method, path, operation })),
  )
  const ofTags = tags.map(({ name, 'x-displayName': label, description }) => {
    const own = calls.filter(({ operation }) => operation.tags[0] === name)
    const entries = own.sort(inReadingOrder).map((call) => operationHtml(call, baseUrl, resolve))
    return { id: `tag-${name.replace(/\s/g, '-')}`, label, description, entries }
  })
  const entries = Object.entries(schemas).map(componentHtml)
  return [...ofTags, { id: 'schemas', label: 'Schemas', entries }].filter(
    (section) => section.entries.length > 0,
  )
}

/** The content API first, and then by path. */
function inReadingOrder(a: Call, b: Call): number {
  const keyOf = ({ path }: Call) => path.replace(/^\/api\/content\//, ' ').replaceAll('{', '!')
  return keyOf(a) === keyOf(b) ? 0 : keyOf(a) < keyOf(b) ? -1 : 1
}

/** One page that needs no other request, and that reads well without its script. */
function pageOf(description: Description, basePath: string, baseUrl: string): Html {
  const { info } = description
  const sections = sectionsOf(description, baseUrl)
  const links = sections.map(({ id, label, entries }) => {
    return markup`<a href="#${id}"><span>${label}</span> <small>${String(entries.length)}</small></a>`
  })
  const bodies = sections.map(({ id, label, description: text, entries }) => {
    return markup`<section id="${id}"><h2>${label}</h2>${text && markup`<p>${prose(text)}</p>`}
<div class="entries">${entries}</div></section>`
  })
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>${info.title}</title>
<link rel="icon" href="data:,">
<style>${new Html(STYLE)}</style>
<header>
<a class="brand" href="#top">${info.title}</a>
<input type="search" aria-label="Filter routes and schemas" placeholder="Filter" hidden>
<nav aria-label="Sections">${links}</nav>
</header>
<main id="top">
<h1>${info.title} <small>${info.version}</small></h1>
<div class="introduction">
<p>${prose(info.description)}</p>
<p>In the commands, replace what is in capitals, and set <code>AERIE_TOKEN</code>. Code generators
take <a href="${basePath}/api/openapi.json">openapi.json</a>.</p>
</div>
<p role="status"></p>
${bodies}
</main>
<script>${new Html(SCRIPT)}</script>
</html>`
}

/** Gives the page for the site's whole address, which the commands need. */
export type DocsPage = (baseUrl: string) => Answer

/** The address may differ with each request, so the page is made once, with gaps for it. */
export function prepareDocsPage(description: Description, basePath: string): DocsPage {
  const gap = randomUUID()
  const pieces = pageOf(description, basePath, gap).source.split(gap)
  return (baseUrl) => {
    const answer = htmlAnswer(pieces.join(escapeHtml(forSingleQuotes(baseUrl))))
    return { ...answer, headers: { ...answer.headers, 'content-security-policy': POLICY } }
  }
}
