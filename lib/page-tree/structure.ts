import createError from '@fastify/error'
import { addressIn, PAGES } from '../collections.js'
import type { IndexReader } from '../content-index/reader.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import { onField } from '../errors.js'
import type { Proposal } from '../write-road/proposal.js'
import type { Move } from '../write-road/write-road.js'
import {
  addressOfChain,
  isReserved,
  MAX_DEPTH,
  parentOf,
  traceAncestry,
  type TreePage,
} from './ancestry.js'
import { isCustom } from './stored-pages.js'

const ReservedError = createError<[]>('AERIE_SLUG_RESERVED', 'This slug is reserved', 400)
export const NoParentError = createError<[]>(
  'AERIE_PARENT_INVALID',
  'Parent page must be a valid custom page',
  400,
)
const OwnParentError = createError<[]>('AERIE_OWN_PARENT', 'A page cannot be its own parent', 400)
const CycleError = createError<[]>(
  'AERIE_PARENT_CYCLE',
  'This would create a circular parent relationship',
  400,
)
const TooDeepError = createError<[]>(
  'AERIE_TREE_TOO_DEEP',
  `Custom pages can be nested at most ${MAX_DEPTH} levels deep`,
  400,
)

const treePageOf = ({ slug, fields }: Proposal | StoredDocument): TreePage => ({
  slug,
  parent: parentOf(fields),
})

function findCustom(index: IndexReader, slug: string): TreePage | undefined {
  const page = index.bySlug(PAGES, slug)
  return isCustom(page) ? treePageOf(page) : undefined
}

/** The rules of the tree, for a page whose slug, parent or type is being set. */
export function checkPlace(index: IndexReader, proposal: Proposal): void {
  const { before, slug } = proposal
  if (!proposal.isCustom) return
  const { parent } = treePageOf(proposal)
  const isMoved = !isCustom(before) || parent !== parentOf(before.fields)
  if (parent === null && isReserved(slug) && (isMoved || slug !== before.slug)) {
    throw onField('slug', new ReservedError())
  }
  if (!isMoved) return

  const ownSlugs = new Set([slug, before?.slug ?? slug])
  if (parent !== null && ownSlugs.has(parent)) throw onField('parentPage', new OwnParentError())
  if (parent !== null && !findCustom(index, parent))
    throw onField('parentPage', new NoParentError())

  const ancestors = new Set<string>()
  for (let above = parent; above !== null && !ancestors.has(above);) {
    if (ownSlugs.has(above)) throw onField('parentPage', new CycleError())
    const page = findCustom(index, above)
    if (page) ancestors.add(above)
    above = page?.parent ?? null
  }

  // Orphans that name the new slug become its children, so they count too.
  let level = ancestors.size + 1
  for (let slugs = [...ownSlugs]; slugs.length > 0; level++) {
    if (level > MAX_DEPTH) throw onField('parentPage', new TooDeepError())
    const children = slugs.flatMap((above) => index.childrenOf(above)).map((child) => child.slug)
    slugs = children.filter((child) => !ownSlugs.has(child))
  }
}

/** Where a page ends up, and what that means for the pages below it. */
export function moveInTree(index: IndexReader, proposal: Proposal): Move {
  const { before, slug } = proposal
  const ancestry = traceAncestry(treePageOf(proposal), (wanted) => findCustom(index, wanted))
  const inTree = proposal.isCustom && 'chain' in ancestry ? addressOfChain(ancestry.chain) : null
  const move: Move = { address: proposal.isCustom ? inTree : addressIn(PAGES, slug), followers: [] }
  if (!before || (slug === before.slug && move.address === before.address)) return move

  const seen = new Set([before.id])
  const follow = (parent: StoredDocument, parentAddress: string | null): void => {
    for (const document of index.childrenOf(parent.slug)) {
      if (seen.has(document.id)) continue
      seen.add(document.id)
      const address = parentAddress === null ? null : `${parentAddress}/${document.slug}`
      const isRenamed = parent === before && slug !== before.slug
      move.followers.push({ document, address, changes: isRenamed ? { parentPage: slug } : {} })
      follow(document, address)
    }
  }
  follow(before, inTree)
  return move
}
