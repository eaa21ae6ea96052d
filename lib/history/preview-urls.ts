import type { StoredDocument } from '../content-index/stored-document.js'
import { shownPathOf } from '../custom-pages/templates.js'

const PLACEHOLDER = /\{(path|collection|slug|id|token)\}/g

/** Whether the setting `previewUrl` leads to a web page. */
export function isPreviewUrl(setting: string): boolean {
  return /^https?:\/\//i.test(setting) && URL.canParse(setting.replace(PLACEHOLDER, ''))
}

const pathOf = ({ address }: StoredDocument) => shownPathOf(address ?? '/')

/** Null for a document that has no page. */
export function sitePreviewUrl(baseUrl: string, document: StoredDocument, token: string) {
  return document.address === null ? null : `${baseUrl}${pathOf(document)}?preview=${token}`
}

export function apiPreviewUrl(
  baseUrl: string,
  { collection, slug }: StoredDocument,
  token: string,
) {
  return `${baseUrl}/api/content/${collection.name}/${encodeURIComponent(slug)}?preview=${token}`
}

/** A setting without placeholders is the frontend's root, which has the paths of the site. */
export function frontendPreviewUrl(setting: string, document: StoredDocument, token: string) {
  const { collection, slug, id } = document
  const values: Record<string, string> = { collection: collection.name, slug, id, token }
  const filled = setting.replace(PLACEHOLDER, (_, name: string, at: number) => {
    const value = name === 'path' ? pathOf(document) : (values[name] ?? '')
    const isInPath = name === 'path' && !setting.slice(0, at).includes('?')
    return isInPath ? value : encodeURIComponent(value)
  })
  const url = new URL(filled)
  if (filled === setting) url.pathname = url.pathname.replace(/\/$/, '') + pathOf(document)
  if (!setting.includes('{token}')) url.searchParams.set('preview', token)
  return url.href
}
