import type { VisibilityChange } from '../../schemas/page-tree'
import { confirm } from '../ui/confirm'
import { Time } from '../ui/time'
import { plural } from '../ui/words'

const MOST_LISTED = 8

function Outcome({ wasPublic, isPublic, publicFrom }: VisibilityChange) {
  if (isPublic) return 'goes live at once'
  if (publicFrom === null) return wasPublic ? 'leaves the site' : 'will not go live as scheduled'
  return (
    <>
      {wasPublic ? 'leaves the site until' : 'goes live on'} <Time value={publicFrom} isExact />
    </>
  )
}

/** Asks before a move that changes what visitors see. */
export function confirmVisibility(changes: VisibilityChange[]): Promise<boolean> {
  const hidden = changes.filter(({ wasPublic }) => wasPublic).length
  const revealed = changes.filter(({ isPublic }) => isPublic).length
  const message = (
    <div className="stack">
      <p>A page is public only when every page above it is. After this move:</p>
      <ul>
        {changes.slice(0, MOST_LISTED).map((change) => (
          <li key={change.id}>
            <strong>{change.title}</strong> <Outcome {...change} />
          </li>
        ))}
        {changes.length > MOST_LISTED && <li>and {changes.length - MOST_LISTED} more</li>}
      </ul>
    </div>
  )
  if (hidden > 0) {
    const title = `Hide ${plural(hidden, 'live page')}?`
    return confirm({ title, message, action: 'Move and hide', isDestructive: true })
  }
  return revealed > 0
    ? confirm({
        title: `Make ${plural(revealed, 'page')} public?`,
        message,
        action: 'Move and make public',
      })
    : confirm({ title: 'Change when this goes live?', message, action: 'Move' })
}
