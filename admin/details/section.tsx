import { ChevronDown } from 'lucide-react'
import { type ReactNode, useId, useState } from 'react'

interface Props {
  title: string
  startsOpen?: boolean
  /** What is wrong with its fields. A new problem opens it. */
  trouble?: string
  children: ReactNode
}

/** Sections stay as they were left, from one document to the next. */
const choices = new Map<string, boolean>()

export function Section({ title, startsOpen = false, trouble = '', children }: Props) {
  const id = useId()
  const [isOpen, setOpen] = useState(choices.get(title) ?? startsOpen)
  const [seen, setSeen] = useState('')
  if (seen !== trouble) {
    setSeen(trouble)
    if (trouble !== '') setOpen(true)
  }
  function toggle(): void {
    choices.set(title, !isOpen)
    setOpen(!isOpen)
  }
  return (
    <div className="details-section">
      <h3>
        <button type="button" aria-expanded={isOpen} aria-controls={id} onClick={toggle}>
          {title}
          {trouble !== '' && (
            <span className="details-trouble" role="img" aria-label="has a problem" />
          )}
          <ChevronDown />
        </button>
      </h3>
      <div id={id} hidden={!isOpen}>
        <div className="stack">{children}</div>
      </div>
    </div>
  )
}
