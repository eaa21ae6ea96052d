import { toUrlPath } from '../addresses.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import { later } from '../template/index.js'
import { termAddress, type TermKind, termNames } from '../terms.js'
import { mapGently } from '../time-slices.js'
import type { PublicContent } from './public-content.js'

/** A template cannot pause, so more than these are looked up before it runs, used or not. */
const MOST_ON_DEMAND = 200

/** A post's `aerieTerms`. */
export async function termLinksOf(content: PublicContent, { fields }: StoredDocument) {
  const names = (['category', 'tag'] as const).flatMap((kind) =>
    termNames(fields, kind).map((name) => ({ kind, name })),
  )
  const lookUp = ({ kind, name }: (typeof names)[number]) => {
    const term = content.termLink(kind, name)
    return term && { kind, link: { ...term, url: toUrlPath(termAddress(kind, term.slug)) } }
  }
  const ahead = names.length > MOST_ON_DEMAND ? await mapGently(names, lookUp) : undefined
  return later(() => {
    const found = (ahead ?? names.map(lookUp)).filter((each) => each !== undefined)
    const distinct = (wanted: TermKind) => {
      const own = found.filter(({ kind }) => kind === wanted)
      return [...new Map(own.map(({ link }) => [link.slug, link])).values()]
    }
    return { category: distinct('category')[0] ?? null, tags: distinct('tag') }
  })
}
