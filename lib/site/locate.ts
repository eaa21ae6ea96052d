import { PAGES, POSTS } from '../collections.js'
import type { IndexReader } from '../content-index/reader.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import type { Term } from '../content-index/terms.js'

/** What a visitor finds at an address. */
export type Target =
  | { kind: 'home' }
  | { kind: 'document'; document: StoredDocument }
  | { kind: 'term'; term: Term }
  | { kind: 'redirect'; address: string }

export const HOMEPAGE = '/homepage'

/** Top-level custom pages that only lend their text to other routes. */
export const isSupportAddress = (address: string): boolean =>
  [HOMEPAGE, '/category', '/tag'].includes(address)

export function locate(index: IndexReader, address: string): Target | undefined {
  if (address === '/') return { kind: 'home' }
  const [, kind, rest = ''] = /^\/(category|tag|page)\/(.+)$/s.exec(address) ?? []
  const term =
    kind === 'category' || kind === 'tag' ? index.terms.find(POSTS, kind, rest) : undefined
  if (term) return { kind: 'term', term }

  const document = index.byAddress(address)
  if (document?.isPublic && !isSupportAddress(address)) return { kind: 'document', document }

  const named = kind === 'page' ? index.bySlug(PAGES, rest) : document
  const moved = named?.isPublic ? named : index.byFormerAddress(address)
  if (moved?.address === HOMEPAGE) return { kind: 'redirect', address: '/' }
  if (!moved?.address || isSupportAddress(moved.address)) return undefined
  return { kind: 'redirect', address: moved.address }
}
