import type { StoredDocument } from '../content-index/stored-document.js'
import type { Term } from '../content-index/terms.js'
import { HOMEPAGE, isSupportAddress } from '../custom-pages/templates.js'
import type { Scene } from './visit.js'

/** What a visitor finds at an address. */
export type Target =
  | { kind: 'home' }
  | { kind: 'document'; document: StoredDocument }
  | { kind: 'term'; term: Term }
  | { kind: 'redirect'; address: string }

export function locate(
  { content, theme }: Pick<Scene, 'content' | 'theme'>,
  address: string,
): Target | undefined {
  if (address === '/') return { kind: 'home' }
  const [, kind, rest = ''] = /^\/(category|tag|page)\/(.+)$/s.exec(address) ?? []
  const term = kind === 'category' || kind === 'tag' ? content.term(kind, rest) : undefined
  if (term) return { kind: 'term', term }

  const document = content.at(address)
  if (document && !isSupportAddress(theme, address)) return { kind: 'document', document }

  const moved = (kind === 'page' ? content.page(rest) : document) ?? content.formerlyAt(address)
  if (moved?.address === HOMEPAGE) return { kind: 'redirect', address: '/' }
  if (!moved?.address || isSupportAddress(theme, moved.address)) return undefined
  return { kind: 'redirect', address: moved.address }
}
