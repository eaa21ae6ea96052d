import type { PlacedPage } from '../../schemas/page-tree'
import { PLACE } from '../place'
import type { Move, Outline } from '../sortable/outline'
import { INTO_ITSELF } from '../sortable/steps'

export type Pages = Outline<PlacedPage>

const MOST_LEVELS = 3

const isTermPage = ({ slug, parent }: PlacedPage) =>
  parent === null && ['category', 'tag'].includes(slug)

export const canHaveChildren = (pages: Pages, page: PlacedPage): boolean =>
  pages.chainTo(page.id).length < MOST_LEVELS && !isTermPage(page)

// The server has the last word. These rules are here too so that a drag can show them as it goes.

export function refuseParent(pages: Pages, page: PlacedPage, parent: string | null) {
  if (parent === page.parent && page.fault === null) return undefined
  if (page.url === `${PLACE.basePath}/`) return 'The home page stays at the top level.'
  const above = pages.chainTo(parent)
  if (above.includes(page)) return INTO_ITSELF
  const below = pages.rows(undefined, page.id)
  const levels = below.reduce((most, { depth }) => Math.max(most, depth + 2), 1)
  if (above.length + levels > MOST_LEVELS) {
    return `Pages nest three levels deep at most${levels > 1 ? ', counting those below this one' : ''}.`
  }
  const [top] = above
  return top && isTermPage(top) ? `Addresses below /${top.slug} belong to posts.` : undefined
}

export function refuseMove(pages: Pages, move: Move): string | undefined {
  const page = pages.find(move.id)
  return page && (refuseParent(pages, page, move.parent) ?? refuseOrder(pages, page, move))
}

function refuseOrder(pages: Pages, page: PlacedPage, move: Move): string | undefined {
  const { others, place } = pages.siblingsAt(move)
  const [previous, next] = [others[place - 1], others[place]]
  return (previous && refusePair(previous, page)) ?? (next && refusePair(page, next))
}

const timeOf = ({ publishDate }: PlacedPage) => Date.parse(publishDate ?? '')

function refusePair(first: PlacedPage, second: PlacedPage): string | undefined {
  if (!first.hasFixedDate) return undefined
  const order = timeOf(first) - timeOf(second) || first.title.localeCompare(second.title, 'en')
  if (second.hasFixedDate && order <= 0) return undefined
  const date = first.state === 'draft' ? 'planned' : 'scheduled'
  return `“${first.title}” keeps its ${date} date, which puts it after “${second.title}”.`
}
