import type { JsonObject } from '../../schemas/json'
import { useSettings } from '../api/site'
import { textOf } from '../fields/values'
import { PLACE } from '../place'
import { readable } from '../ui/words'

/** About where search engines cut a description off. */
export const SHOWN_CHARACTERS = 160

/** The page as a search engine might list it, with the description that the site would send. */
export function SearchPreview({ fields, url }: { fields: JsonObject; url: string }) {
  const { siteUrl, siteTitle, siteDescription } = useSettings()
  const texts = [fields.seoDescription, fields.description, fields.excerpt, siteDescription]
  const description = texts.find((text) => typeof text === 'string' && text.trim() !== '')
  const characters = Array.from(textOf(description).trim())
  const isCut = characters.length > SHOWN_CHARACTERS
  const site = textOf(siteUrl) || PLACE.siteOrigin || location.origin
  const [host] = site.replace(/^\w+:\/\//, '').split('/')
  return (
    <figure className="details-result" aria-label="Preview of a search result">
      <p className="one-line">{textOf(siteTitle)}</p>
      <p className="one-line muted">
        {[host, ...readable(url).split('/')].filter(Boolean).join(' › ')}
      </p>
      <p className="details-result-title" dir="auto">
        {textOf(fields.title) || 'Untitled'}
      </p>
      <p className="muted" dir="auto">
        {characters.slice(0, SHOWN_CHARACTERS).join('') ||
          'Search engines will pick some of the text.'}
        {isCut && '…'}
      </p>
    </figure>
  )
}
