import type { JsonObject } from '../../schemas/json.js'
import { listAliases, toAddress, toUrlPath } from '../addresses.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import type { Trip } from './trip.js'

/** An entry that is no page of the site still has a former slug in the content API. */
const placeOf = ({ collection }: StoredDocument, address: string | null, slug: string) =>
  collection.url === null ? `/${collection.name}/${slug}` : address

/** A slug written by hand can hold a `?` or a `%`, which mean something else in an alias. */
const toAlias = (address: string) => (toAddress(address) === address ? address : toUrlPath(address))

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
  const old = placeOf(before, before.address, before.slug)
  const address = placeOf(before, newAddress, newSlug)
  if (address === old) return {}
  const stated = listAliases(fields.aliases)
  const aliases = stated.filter((alias) => toAddress(alias) !== address)
  const former = before.isPublic ? old : null
  if (former !== null && !aliases.some((alias) => toAddress(alias) === former))
    aliases.push(toAlias(former))
  else if (aliases.length === stated.length) return {}
  return { aliases: aliases.length > 0 ? aliases : null }
}

/** An address leads to the last document that had it, so those that had it earlier let it go. */
export function releaseFormerAddresses({ index, changes }: Trip, moved: StoredDocument[]): void {
  const left = moved.flatMap((each) =>
    each.isPublic ? (placeOf(each, each.address, each.slug) ?? []) : [],
  )
  for (const holder of left.flatMap((address) => index.withAlias(address))) {
    if (moved.some(({ id }) => id === holder.id)) continue
    const kept = listAliases(holder.fields.aliases).filter((it) => !left.includes(toAddress(it)))
    changes.edit(holder, { fields: { aliases: kept.length > 0 ? kept : null } })
  }
}
