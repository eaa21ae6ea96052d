import { randomUUID } from 'node:crypto'
import { extname } from 'node:path'
import { decodeHTMLAttribute } from 'entities/decode'
import { toMediaUrl, toUrlPath } from '../addresses.js'
import { type StoredDocument, titleOf } from '../content-index/stored-document.js'
import { escapeHtml } from '../html-escape.js'
import { rewriteHtmlUrls } from '../html-urls.js'
import type { Answer } from '../http/answer.js'
import { isJsonObject, pickKeys } from '../json.js'
import { type AnyText, joinTexts, mapPieces } from '../long-text.js'
import { previewText } from '../markdown/plain-text.js'
import { textSetting } from '../site/settings.js'
import { termAddress, termNames } from '../terms.js'
import { timeSlices } from '../time-slices.js'
import { metadataOf } from './metadata.js'
import type { Scene } from './visit.js'
import { escapeXml, withoutIllegalXml, xmlAnswer } from './xml.js'

export const FEED = '/rss.xml'

const FEED_LENGTH = 50
const SUMMARY_LENGTH = 160
/** Of each kind, for one post. The library writes them all in one go. */
const MOST_TERMS = 100
const SHOWN_FIELDS = ['author', 'excerpt', 'featuredImage']
const IMAGE_SUBTYPES: Partial<Record<string, string>> = {
  jpg: 'jpeg',
  svg: 'svg+xml',
  ico: 'x-icon',
}

type RenderMarkdown = (markdown: string) => Promise<AnyText>

const dateOf = ({ dates }: StoredDocument) =>
  new Date((dates.publishDate ?? dates.createdAt)?.time ?? 0)

/** The newest posts as RSS 2.0, or undefined if there are none. */
export async function feedOf(
  scene: Scene,
  renderMarkdown: RenderMarkdown,
): Promise<Answer | undefined> {
  const { content, settings, visit } = scene
  const pause = timeSlices()
  const posts = content.posts(0, FEED_LENGTH)
  const [newest] = posts
  if (!newest) return undefined

  const changedAt = new Date(content.latestChange())
  const title = textSetting(settings, 'siteTitle') ?? 'Posts'
  // Before any pause, in which a save could take a body away.
  const openings = posts.map((post) => ({ post, ...content.openingOf(post) }))
  // The library would escape all bodies in one go, so it gets a mark for each.
  const mark = randomUUID()
  const [items, bodies] = [[] as object[], [] as AnyText[]]
  for (const { post, markdown, isWhole } of openings) {
    await pause()
    const item = itemOf(scene, post, markdown)
    // A long post has only its summary here: feed readers refuse a file of many megabytes.
    const html = isWhole ? await renderMarkdown(markdown) : ''
    items.push({ ...item, content: { encoded: html === '' ? '' : mark } })
    if (html === '') continue
    const linked = await rewriteHtmlUrls(html, (url) => absolute(url, visit.baseUrl, item.link))
    await pause()
    bodies.push(await mapPieces(typeof linked === 'string' ? linked.trim() : linked, escapeXml))
  }
  const { generateRssFeed } = await import('feedsmith')
  await pause()
  const xml = generateRssFeed({
    title,
    link: visit.baseUrl || '/',
    description: textSetting(settings, 'siteDescription') ?? title,
    language: textSetting(settings, 'rssSiteLanguage') ?? 'en-us',
    copyright: textSetting(settings, 'rssCopyright') ?? `© ${new Date().getUTCFullYear()} ${title}`,
    pubDate: dateOf(newest),
    lastBuildDate: changedAt,
    atom: { links: [{ href: visit.baseUrl + FEED, rel: 'self', type: 'application/rss+xml' }] },
    items,
  })
  const parts = withoutIllegalXml(inlineCharacterData(xml)).split(mark)
  return xmlAnswer(joinTexts(parts.flatMap((part, n) => [part, bodies[n] ?? ''])))
}

function itemOf({ content, visit: { baseUrl } }: Scene, post: StoredDocument, markdown: string) {
  const metadata = metadataOf({ ...post, fields: pickKeys(post.fields, SHOWN_FIELDS) })
  const link = baseUrl + toUrlPath(post.address ?? '')
  const author = textSetting(metadata, 'author')
  const image = isJsonObject(metadata.featuredImage) && textSetting(metadata.featuredImage, 'url')
  const terms = (['category', 'tag'] as const).flatMap((kind) =>
    termNames(post.fields, kind)
      .slice(0, MOST_TERMS)
      .map((name) => ({ kind, name })),
  )
  const categories = terms.map(({ kind, name }) => {
    const slug = content.termLink(kind, name)?.slug ?? name
    return { name, domain: baseUrl + toUrlPath(termAddress(kind, slug)) }
  })
  return {
    title: titleOf(post),
    link,
    guid: { value: link, isPermaLink: true },
    pubDate: dateOf(post),
    dc: author ? { creators: [author] } : undefined,
    description: textSetting(metadata, 'excerpt') ?? previewText(markdown, SUMMARY_LENGTH),
    categories,
    // A length of 0 is how RSS says that it is not known.
    enclosures: image
      ? [{ url: toMediaUrl(baseUrl, image), type: imageType(image), length: 0 }]
      : [],
  }
}

/** A feed reader has no page to resolve a relative URL against. */
function absolute(written: string, baseUrl: string, pageUrl: string): string {
  if (/^\/(?![/\\])/.test(written)) return escapeHtml(baseUrl) + written
  const url = decodeHTMLAttribute(written)
  const isRelative = !URL.canParse(url) && URL.canParse(url, pageUrl)
  return isRelative ? escapeHtml(new URL(url, pageUrl).href) : written
}

function imageType(url: string): string {
  const extension =
    extname(url.replace(/[?#].*/s, ''))
      .slice(1)
      .toLowerCase() || 'jpg'
  return `image/${IMAGE_SUBTYPES[extension] ?? extension}`
}

/** The library indents CDATA sections, which would add white space to each title that has one. */
function inlineCharacterData(xml: string): string {
  const section = /(?<=>)\s*<!\[CDATA\[([^]*?)\]\]>\s*/g
  return xml.replace(section, (_section, text: string) => escapeHtml(text))
}
