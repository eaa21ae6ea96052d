import './states.css'
import type { UseQueryResult } from '@tanstack/react-query'
import { CloudOff, Lock, type LucideIcon, RotateCw, SearchX, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import { ApiError } from '../api/request'
import { Button } from './button'
import { describeError } from './form'

/** Shows only if the wait is long enough to notice. */
export function Loading({ lines = 4 }: { lines?: number }) {
  return (
    <div className="loading" role="status" aria-busy>
      <span className="visually-hidden">Loading</span>
      {Array.from({ length: lines }, (_, line) => (
        <i key={line} />
      ))}
    </div>
  )
}

interface EmptyProps {
  icon: LucideIcon
  title: string
  /** What to do next. */
  children?: ReactNode
  actions?: ReactNode
}

export function Empty({ icon: Icon, title, children, actions }: EmptyProps) {
  return (
    <div className="empty">
      <span className="empty-icon">
        <Icon />
      </span>
      <p className="empty-title">{title}</p>
      {children && <p className="muted">{children}</p>}
      {actions && <div className="row">{actions}</div>}
    </div>
  )
}

const FAILURES: Partial<Record<number, Pick<EmptyProps, 'icon' | 'title'>>> = {
  0: { icon: CloudOff, title: 'No connection' },
  403: { icon: Lock, title: 'This is for admins' },
  404: { icon: SearchX, title: 'Not found' },
}

export function Failed({ error, onRetry }: { error: unknown; onRetry: () => void }) {
  const known = error instanceof ApiError ? FAILURES[error.status] : undefined
  const retry = (
    <Button icon={RotateCw} onClick={onRetry}>
      Try again
    </Button>
  )
  return (
    <div role="alert">
      <Empty icon={TriangleAlert} title="This could not be loaded" actions={retry} {...known}>
        {describeError(error)}
      </Empty>
    </div>
  )
}

/** A query's answer, or that it is on its way, or why it is not. */
export function Loaded<Answer>(props: {
  query: UseQueryResult<Answer>
  lines?: number
  children: (answer: Answer) => ReactNode
}) {
  const { query, lines, children } = props
  if (query.data !== undefined) return children(query.data)
  if (query.error) return <Failed error={query.error} onRetry={() => void query.refetch()} />
  return <Loading lines={lines} />
}
