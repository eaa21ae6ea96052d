import './pager.css'
import { ChevronLeft, ChevronRight } from 'lucide-react'
import { useEffect } from 'react'
import { IconButton } from './button'

interface Props {
  /** From 1. */
  page: number
  pageSize: number
  total: number
  onChange: (page: number) => void
}

/** Shows nothing for a list that fits on one page, and leaves a page that is past the end. */
export function Pager({ page, pageSize, total, onChange }: Props) {
  const last = Math.max(1, Math.ceil(total / pageSize))
  useEffect(() => {
    if (page > last) onChange(last)
  }, [page, last, onChange])
  if (last === 1) return null

  const [from, to, all] = [(page - 1) * pageSize + 1, Math.min(page * pageSize, total), total].map(
    (number) => number.toLocaleString('en'),
  )
  return (
    <div className="pager row" role="group" aria-label="Paging">
      <p className="muted small" aria-live="polite">
        {from}–{to} of {all}
      </p>
      <IconButton
        kind="plain"
        label="Previous page"
        icon={ChevronLeft}
        disabled={page <= 1}
        onClick={() => onChange(page - 1)}
      />
      <IconButton
        kind="plain"
        label="Next page"
        icon={ChevronRight}
        disabled={page >= last}
        onClick={() => onChange(page + 1)}
      />
    </div>
  )
}
