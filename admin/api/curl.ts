import { PLACE } from '../place'
import { apiUrl, type Query } from './request'

/** Text as one word of a shell command, whatever it holds. */
export function shellWord(text: string): string {
  return /^[\w./:@-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`
}

/** A GET to paste into a shell. If it needs a token, it takes it from `$TOKEN`. */
export function curlFor(route: string, query: Query = {}): string {
  const isContent = route.startsWith('/content/')
  const origin = (isContent && PLACE.siteOrigin) || location.origin
  // Brackets read better than their codes, and `-g` keeps curl from taking them for a range.
  const url = origin + apiUrl(route, query).replaceAll('%5B', '[').replaceAll('%5D', ']')
  const command = `curl ${url.includes('[') ? '-g ' : ''}${shellWord(url)}`
  const isOpen = isContent && PLACE.isContentApiOpen
  return isOpen ? command : `${command} \\\n  -H "Authorization: Bearer $TOKEN"`
}
