import { type KeyboardEvent, type RefObject, useCallback, useContext, useEffect, useRef } from 'react'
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

const SETTLING_MS = 1000
const SCROLL_PAUSE_MS = 60

/**
 * Any scrolling closes the list, but typing scrolls the input into view, and so does a phone's
 * keyboard. A list that has only just been opened therefore comes back when that has ended.
 */
function useOpening(input: RefObject<HTMLInputElement>) {
  const state = useContext(ComboBoxStateContext)
  const openedAt = useRef(0)
  const timer = useRef<ReturnType<typeof setTimeout>>()
  useEffect(() => {
    function onScroll({ target }: Event): void {
      const isAround = target instanceof Node && target.contains(input.current)
      if (!isAround || Date.now() - openedAt.current > SETTLING_MS) return
      clearTimeout(timer.current)
      timer.current = setTimeout(() => {
        if (openedAt.current > 0 && document.activeElement === input.current) state?.open()
      }, SCROLL_PAUSE_MS)
    }
    document.addEventListener('scroll', onScroll, true)
    return () => document.removeEventListener('scroll', onScroll, true)
  }, [state, input])
  return {
    open: () => {
      openedAt.current = Date.now()
      state?.open()
    },
    giveUp: useCallback(() => {
      openedAt.current = 0
    }, []),
  }
}

/** Opens its list on a click, an arrow key or typing, but not when Tab merely passes through. */
export function PickerInput(props: Props) {
  const { input, placeholder, isUntouched, picks, onEnter, onEscape, onLeave, onBackspace } = props
  const state = useContext(ComboBoxStateContext)
  const { open, giveUp } = useOpening(input)
  const closedAt = useRef(picks)
  useEffect(() => {
    if (closedAt.current === picks) return
    closedAt.current = picks
    giveUp()
    state?.setOpen(false)
    // Typing then starts a new search, and does not go on from the name.
    if (document.activeElement === input.current) input.current?.select()
  }, [picks, state, input, giveUp])

  function onKeyDown(event: KeyboardEvent<HTMLInputElement>): void {
    if (event.nativeEvent.isComposing) return
    if (event.key === 'Enter' || event.key === 'Escape') giveUp()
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
      onChange={open}
      onClick={({ currentTarget }) => {
        if (isUntouched) currentTarget.select()
        open()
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
