import '../ui/menu.css'
import { useEffect, useLayoutEffect, useRef, useState } from 'react'
import type { Suggestion } from './suggestions'

interface Props {
  id: string
  label: string
  suggestions: Suggestion[]
  /** The one that the arrow keys have reached, or -1. */
  marked: number
  /** Below the suggestions, or in their place. */
  note?: string
  onPick: (suggestion: Suggestion) => void
}

const TALLEST = 320
const ENOUGH = 200
/** Leaves room for a bar above, and a margin below. */
const MARGIN = { top: 104, bottom: 16 }

/** Hangs from its parent, below it if there is room. A phone's keyboard takes some of that. */
export function PickerList({ id, label, suggestions, marked, note, onPick }: Props) {
  const popup = useRef<HTMLDivElement>(null)
  const [room, setRoom] = useState({ isAbove: false, maxHeight: TALLEST })
  useLayoutEffect(() => {
    function measure(): void {
      const box = popup.current?.parentElement?.getBoundingClientRect()
      const { offsetTop = 0, height = innerHeight } = visualViewport ?? {}
      if (!box) return
      const above = box.top - offsetTop - MARGIN.top
      const below = offsetTop + height - box.bottom - MARGIN.bottom
      const isAbove = below < ENOUGH && above > below
      setRoom({ isAbove, maxHeight: Math.min(TALLEST, Math.max(isAbove ? above : below, 96)) })
    }
    measure()
    visualViewport?.addEventListener('resize', measure)
    return () => visualViewport?.removeEventListener('resize', measure)
  }, [])
  useEffect(() => {
    document.getElementById(`${id}-${marked}`)?.scrollIntoView({ block: 'nearest' })
  }, [id, marked])

  return (
    <div
      ref={popup}
      className="popover picker-popover"
      data-above={room.isAbove || undefined}
      style={{ maxHeight: room.maxHeight }}
      // The focus stays in the input.
      onMouseDown={(event) => event.preventDefault()}
    >
      {suggestions.length > 0 && (
        <div
          id={id}
          className="options picker-options"
          role="listbox"
          aria-label={label}
          tabIndex={-1}
        >
          {suggestions.map((suggestion, index) => (
            <div
              key={suggestion.value}
              id={`${id}-${index}`}
              className="option"
              role="option"
              aria-selected={index === marked}
              data-focused={index === marked || undefined}
              data-focus-visible={index === marked || undefined}
              onClick={() => onPick(suggestion)}
            >
              {suggestion.icon && <suggestion.icon />}
              <span className="picker-option-label" dir="auto">
                {suggestion.label}
              </span>
              {suggestion.note && (
                <span className="picker-option-note one-line">{suggestion.note}</span>
              )}
            </div>
          ))}
        </div>
      )}
      {note && <p className="picker-note">{note}</p>}
    </div>
  )
}
