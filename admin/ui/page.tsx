import './page.css'
import { type ReactNode, useEffect, useId } from 'react'

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · Aerie`
  }, [title])
}

interface PageProps {
  title: string
  description?: ReactNode
  /** Buttons beside the title, the main one last. */
  actions?: ReactNode
  /** For forms and prose. */
  isNarrow?: boolean
  children: ReactNode
}

/** The frame of a screen, with its one `h1`. */
export function Page({ title, description, actions, isNarrow, children }: PageProps) {
  useTitle(title)
  return (
    <div className={`page ${isNarrow ? 'page-narrow' : ''}`}>
      <div className="page-head">
        <h1>{title}</h1>
        {actions && <div className="row">{actions}</div>}
        {description && <p className="muted">{description}</p>}
      </div>
      {children}
    </div>
  )
}

interface CardProps {
  title: string
  description?: ReactNode
  actions?: ReactNode
  children: ReactNode
}

export function Card({ title, description, actions, children }: CardProps) {
  const id = useId()
  return (
    <section className="card stack" aria-labelledby={id}>
      <div className="card-head">
        <h2 id={id}>{title}</h2>
        {actions && <div className="row">{actions}</div>}
        {description && <p className="muted small">{description}</p>}
      </div>
      {children}
    </section>
  )
}
