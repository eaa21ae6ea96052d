import { type KeyboardEvent, type RefObject, useContext, useEffect, useRef } from 'react'
import { ComboBoxStateContext, Input } from 'react-aria-components'

interface Props {
  input: RefObject<HTMLInputElement>
  placeholder: string
  /** Nothing has been typed, so any text in it is the name of what is chosen. */
  isUntouched: boolean
  /** Counts the choices that were made. Each closes the list. */
  picks: number
  /** Enter while no option is marked. */
  onEnter: () => void
  onEscape: () => void
  onLeave: () => void
  /** Backspace with nothing left to delete. */
  onBackspace?: () => void
}

/** The most that the API searches for, unless it is configured otherwise. */
const LONGEST = 256

/** Opens its list on a click, an arrow key or typing, but not when Tab merely passes through. */
export function PickerInput(props: Props) {
  const { input, placeholder, isUntouched, picks, onEnter, onEscape, onLeave, onBackspace } = props
  const state = useContext(ComboBoxStateContext)
  const closedAt = useRef(picks)
  useEffect(() => {
    if (closedAt.current === picks) return
    closedAt.current = picks
    state?.setOpen(false)
    // Typing then starts a new search, and does not go on from the name.
    if (document.activeElement === input.current) input.current?.select()
  }, [picks, state, input])

  function onKeyDown(event: KeyboardEvent<HTMLInputElement>): void {
    if (event.nativeEvent.isComposing) return
    const isOnOption = state?.isOpen && state.selectionManager.focusedKey !== null
    if (event.key === 'Enter' && !isOnOption) {
      event.preventDefault()
      onEnter()
    }
    if (event.key === 'Escape') onEscape()
    // Holding the key down should stop at the end of the text.
    const isAtStart = event.currentTarget.value === '' && !event.repeat
    if (event.key === 'Backspace' && isAtStart) onBackspace?.()
  }

  return (
    <Input
      ref={input}
      className="picker-input"
      dir="auto"
      placeholder={placeholder}
      maxLength={LONGEST}
      onKeyDownCapture={onKeyDown}
      onChange={() => state?.open(null, 'input')}
      onClick={({ currentTarget }) => {
        if (isUntouched) currentTarget.select()
        state?.open(null, 'manual')
      }}
      onBlur={({ currentTarget, relatedTarget }) => {
        // Going to another window, or into the list, is not leaving the field.
        const isStaying =
          document.activeElement === currentTarget || relatedTarget?.closest('.picker-popover')
        if (!isStaying) onLeave()
      }}
    />
  )
}
