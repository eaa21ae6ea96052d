import type { JsonObject } from '../../schemas/json.js'
import { listAliases, toAddress } from '../addresses.js'
import type { StoredDocument } from '../content-index/stored-document.js'

/**
 * The change to `aliases` that keeps a public document's old address working at its new one.
 * Every alias points at the document itself, so a redirect is always a single hop.
 */
export function keepFormerAddress(
  before: StoredDocument,
  fields: JsonObject,
  newAddress: string | null,
  newSlug: string,
): JsonObject {
  const { url, name } = before.collection
  // An entry that is no page of the site still has a former slug in the content API.
  const [old, address] =
    url === null ? [`/${name}/${before.slug}`, `/${name}/${newSlug}`] : [before.address, newAddress]
  if (address === old) return {}
  const stated = listAliases(fields.aliases)
  const aliases = stated.filter((alias) => toAddress(alias) !== address)
  const former = before.isPublic ? old : null
  if (former !== null && !aliases.some((alias) => toAddress(alias) === former)) aliases.push(former)
  else if (aliases.length === stated.length) return {}
  return { aliases: aliases.length > 0 ? aliases : null }
}
