import { Link } from 'wouter'
import type { PlacedPage } from '../../schemas/page-tree'
import { editorScreen } from '../documents/documents'
import { Button } from '../ui/button'
import { Card } from '../ui/page'
import { capitalised, plural } from '../ui/words'
import type { Pages } from './rules'

/** Whether the fault is this page's own, and not one that mending a page above it would end. */
function isAtFault(pages: Pages, page: PlacedPage): boolean {
  if (page.fault === null) return false
  const parent = pages.find(page.parent)
  const isInLoop = pages.chainTo(page.parent).includes(page)
  return !parent?.fault || isInLoop
}

export function Orphans({ pages, onPlace }: { pages: Pages; onPlace: (page: PlacedPage) => void }) {
  const orphans = pages.nodes.filter((page) => isAtFault(pages, page))
  if (orphans.length === 0) return null
  return (
    <Card
      title="Pages without a place"
      description="These have no address, so visitors cannot see them. If a parent was deleted, restoring it from the trash mends this too."
    >
      <ul className="plain-list stack">
        {orphans.map((page) => {
          const below = pages.rows(undefined, page.id).length
          return (
            <li key={page.id} className="tree-orphan">
              <div>
                <Link to={editorScreen(page)}>{page.title}</Link>
                <p className="muted small">
                  {capitalised(page.fault ?? '')}.
                  {below > 0 && ` It has ${plural(below, 'page')} below it.`}
                </p>
              </div>
              <Button aria-label={`Choose a place for ${page.title}`} onClick={() => onPlace(page)}>
                Choose a place
              </Button>
            </li>
          )
        })}
      </ul>
    </Card>
  )
}
