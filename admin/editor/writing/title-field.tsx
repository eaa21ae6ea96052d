import { type KeyboardEvent, useId } from 'react'
import { FieldNote } from '../../ui/fields'

interface Props {
  value: string
  placeholder: string
  error?: string
  autoFocus: boolean
  onChange: (value: string) => void
  /** Enter, or the down arrow at its end. */
  onLeave: () => void
}

/** One line of text that wraps. An unseen copy of it gives the box its height. */
export function TitleField({ value, error, onChange, onLeave, ...rest }: Props) {
  const noteId = useId()

  function onKeyDown(event: KeyboardEvent<HTMLTextAreaElement>): void {
    const isAtEnd = event.currentTarget.selectionStart === value.length
    const isLeaving = event.key === 'Enter' || (event.key === 'ArrowDown' && isAtEnd)
    if (!isLeaving || event.nativeEvent.isComposing) return
    event.preventDefault()
    onLeave()
  }

  return (
    <div>
      <div className="writing-title" data-value={value}>
        <textarea
          aria-label="Title"
          aria-invalid={error ? true : undefined}
          aria-describedby={error ? noteId : undefined}
          rows={1}
          dir="auto"
          enterKeyHint="next"
          value={value}
          onChange={(event) => onChange(event.target.value.replace(/\s*\n\s*/g, ' '))}
          onKeyDown={onKeyDown}
          {...rest}
        />
      </div>
      <FieldNote id={noteId} error={error} />
    </div>
  )
}
