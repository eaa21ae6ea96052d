import './fields.css'
import { ArrowDown, ArrowUp, X } from 'lucide-react'
import { useState } from 'react'
import { IconButton } from '../ui/button'

interface Props {
  name: string
  index: number
  count: number
  onMove: (to: number) => void
  onRemove: () => void
}

/** Moves or removes one item of a list. */
export function ItemActions({ name, index, count, onMove, onRemove }: Props) {
  const [news, setNews] = useState('')
  // A `disabled` button would drop the focus when its item reaches an end.
  const moving = (to: number) => ({
    'aria-disabled': to < 0 || to >= count,
    onClick() {
      if (to < 0 || to >= count) return
      setNews(`Moved to place ${to + 1} of ${count}`)
      onMove(to)
    },
  })
  return (
    <div className="value-actions">
      {count > 1 && (
        <>
          <IconButton label={`Move ${name} up`} icon={ArrowUp} {...moving(index - 1)} />
          <IconButton label={`Move ${name} down`} icon={ArrowDown} {...moving(index + 1)} />
        </>
      )}
      <IconButton label={`Remove ${name}`} icon={X} onClick={onRemove} />
      <span className="visually-hidden" aria-live="polite">
        {news}
      </span>
    </div>
  )
}
