import { EyeOff, Send, Trash2 } from 'lucide-react'
import { Button } from '../ui/button'
import type { Action } from './bulk'

export const ACTIONS = {
  publish: { label: 'Publish', icon: Send },
  draft: { label: 'Unpublish', icon: EyeOff },
  delete: { label: 'Move to trash', icon: Trash2 },
}

interface Props {
  count: number
  running?: Action
  onRun: (action: Action) => void
}

/** Lies over the table's head, and stays in view while the table scrolls. */
export function BulkBar({ count, running, onRun }: Props) {
  return (
    <div className="list-bulk-anchor">
      <div className="list-bulk" role="group" aria-label="Bulk actions">
        <p role="status">{count} selected</p>
        {(['publish', 'draft', 'delete'] as const).map((action) => (
          <Button
            key={action}
            kind="quiet"
            className={`list-bulk-${action}`}
            icon={ACTIONS[action].icon}
            isBusy={running === action}
            disabled={running !== undefined && running !== action}
            onClick={() => onRun(action)}
          >
            <span>{ACTIONS[action].label}</span>
          </Button>
        ))}
      </div>
    </div>
  )
}
