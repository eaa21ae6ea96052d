import type { JsonObject } from '../../schemas/json.js'
import { toMediaUrl, toUrlPath } from '../addresses.js'
import { escapeHtml } from '../html-escape.js'
import { isJsonObject } from '../json.js'
import { textSetting } from '../site/settings.js'
import { exportedPageAddress } from './pagination.js'
import type { Scene, View } from './visit.js'

/** The description, canonical link and Open Graph tags of a page. */
export function seoHtml({ visit, settings }: Scene, { status, variables }: View): string {
  const metadata: JsonObject = isJsonObject(variables.metadata) ? variables.metadata : {}
  const description =
    ['seoDescription', 'description', 'excerpt']
      .map((key) => textSetting(metadata, key))
      .find(Boolean) ?? textSetting(settings, 'siteDescription')
  const image = isJsonObject(metadata.featuredImage) && textSetting(metadata.featuredImage, 'url')

  // A request's own origin may be an inner one, so only an address that someone set is canonical.
  const isSet = visit.exporting ? URL.canParse(visit.baseUrl) : textSetting(settings, 'siteUrl')
  const url =
    isSet && status === 200 ? visit.baseUrl + ownPath(visit, 'pagination' in variables) : undefined

  const tag = (opening: string, value: string | false | undefined) =>
    value ? [`<${opening}="${escapeHtml(value)}">`] : []
  const openGraph = (name: string, value: string | false | undefined) =>
    tag(`meta property="og:${name}" content`, value)
  return [
    ...tag('meta name="description" content', description),
    ...tag('link rel="canonical" href', url),
    ...openGraph('title', textSetting(metadata, 'title') ?? textSetting(settings, 'siteTitle')),
    ...openGraph('description', description),
    ...openGraph('type', variables.fileType === 'post' ? 'article' : 'website'),
    ...openGraph('url', url),
    ...openGraph(
      'image',
      image && toMediaUrl(URL.canParse(visit.baseUrl) ? visit.baseUrl : '', image),
    ),
  ].join('\n')
}

function ownPath({ address, page = 1, exporting }: Scene['visit'], isPaged: boolean): string {
  if (!isPaged || page === 1) return toUrlPath(address)
  if (!exporting) return `${toUrlPath(address)}?page=${page}`
  return toUrlPath(exportedPageAddress(address, page, exporting.cleanUrls))
}
