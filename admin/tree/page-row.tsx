import { CalendarClock, Plus } from 'lucide-react'
import { Link } from 'wouter'
import type { PlacedPage } from '../../schemas/page-tree'
import { editorScreen } from '../documents/documents'
import { StateBadge } from '../documents/state-badge'
import { IconButton } from '../ui/button'
import { Badge } from '../ui/notice'
import { Time } from '../ui/time'
import { readable } from '../ui/words'

export function PageRow({ page, onAddBelow }: { page: PlacedPage; onAddBelow?: () => void }) {
  const { title, url, state, hasFixedDate, publishDate, hasPending } = page
  return (
    <>
      <div className="sortable-names">
        <Link to={editorScreen(page)} className="sortable-title one-line" dir="auto">
          {title}
        </Link>
        <span className="muted small one-line">{readable(url ?? '')}</span>
      </div>
      {/* A short cut for the mouse. The row's menu has the same for everyone. */}
      {onAddBelow && (
        <IconButton
          className="tree-add wide-only"
          label={`Add a page below ${title}`}
          icon={Plus}
          tabIndex={-1}
          onClick={onAddBelow}
        />
      )}
      {hasFixedDate && publishDate && (
        <span className="tree-note muted small wide-only">
          <CalendarClock />
          <Time value={publishDate} isExact />
        </span>
      )}
      {state === 'hidden' && (
        <span className="tree-note muted small wide-only">Its parent is not public</span>
      )}
      {hasPending && (
        <span className="wide-only">
          <Badge>Unpublished edits</Badge>
        </span>
      )}
      <span className="tree-state" data-state={state}>
        <StateBadge state={state} />
      </span>
    </>
  )
}
