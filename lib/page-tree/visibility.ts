import type { VisibilityChange } from '../../schemas/page-tree.js'
import type { IndexReader } from '../content-index/reader.js'
import { type StoredDocument, titleOf } from '../content-index/stored-document.js'
import type { Ancestry, TreePage } from './ancestry.js'
import { type StoredTreePage, traceStored } from './stored-pages.js'

/** From when the last page of a chain is public: `now` if it is already, and Infinity for never. */
function publicFrom(ancestry: Ancestry<StoredTreePage>, now: number): number {
  if ('fault' in ancestry) return Infinity
  const dueTimes = ancestry.chain.map(({ document: { fields, dates } }) =>
    fields.status === 'published' ? (dates.publishDate?.time ?? now) : Infinity,
  )
  return Math.max(now, ...dueTimes)
}

/** Those of `pages` that visitors would see sooner or later than now, if `moved` had its new parent. */
export function findVisibilityChanges(
  index: IndexReader,
  pages: StoredDocument[],
  moved: TreePage,
  now: number,
): VisibilityChange[] {
  return pages.flatMap((page) => {
    const before = publicFrom(traceStored(index, page), now)
    const after = publicFrom(traceStored(index, page, moved), now)
    if (before === after) return []
    const waits = after > now && after < Infinity
    return {
      ...{ id: page.id, title: titleOf(page), wasPublic: before === now, isPublic: after === now },
      publicFrom: waits ? new Date(after).toISOString() : null,
    }
  })
}
