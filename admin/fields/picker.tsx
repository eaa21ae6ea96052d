import './picker.css'
import { ChevronsUpDown } from 'lucide-react'
import { type KeyboardEvent, type ReactNode, useId, useRef, useState } from 'react'
import { flushSync } from 'react-dom'
import { LONGEST_SEARCH } from '../api/request'
import { Field, type Labelled } from '../ui/fields'
import { describeError } from '../ui/form'
import { toastError } from '../ui/toast'
import { plural } from '../ui/words'
import { PickerList } from './picker-list'
import { type Source, type Suggestion, useSuggestions } from './suggestions'

interface Props extends Labelled {
  source: Source
  placeholder: string
  /** What the list says when there is nothing to choose even before anything is typed. */
  whenEmpty: string
  /** Stands in the input until something is typed. */
  chosenLabel?: string
  /** Leaves out what is chosen already, or adds to what was found. */
  offer?: (found: Suggestion[], typed: string) => Suggestion[]
  onPick: (suggestion: Suggestion) => void
  /** Takes text that Enter, a comma or leaving has ended. Without it, Enter takes the best match. */
  onEnterText?: (text: string) => void
  /** Backspace in the empty input, or emptying it of `chosenLabel` and leaving. */
  onErase?: () => void
  /** Between the label and the box. */
  above?: ReactNode
  /** In the box, on either side of the input. */
  before?: ReactNode
  after?: ReactNode
}

/**
 * The one combobox. It searches on the server, and leaves what is chosen to its caller.
 * React Aria's would hide the rest of the page while open, and close whenever a panel scrolls.
 */
export function Picker(props: Props) {
  const { label, isLabelHidden, hint, error, source, chosenLabel = '', offer } = props
  const { onPick, onEnterText, onErase } = props
  const [listId, input] = [useId(), useRef<HTMLInputElement>(null)]
  const [typed, setTyped] = useState<string>()
  const [isOpen, setOpen] = useState(false)
  /** By value, so that the mark stays on its suggestion when a newer answer comes. */
  const [markedValue, mark] = useState<string>()
  const search = typed?.trim() ?? ''
  const found = useSuggestions(source, search, isOpen)
  const offered = isOpen ? (offer?.(found.suggestions, search) ?? found.suggestions) : []
  const marked = offered.findIndex(({ value }) => value === markedValue)

  function close(): void {
    setTyped(undefined)
    setOpen(false)
    mark(undefined)
  }

  function pick(suggestion: Suggestion | undefined): void {
    if (!suggestion) return
    flushSync(() => {
      close()
      onPick(suggestion)
    })
    // Typing then starts a new search, and does not go on from the name.
    input.current?.select()
  }

  function type(text: string): void {
    const end = onEnterText ? text.lastIndexOf(',') : -1
    if (end >= 0) onEnterText?.(text.slice(0, end))
    setTyped(text.slice(end + 1))
    setOpen(true)
    mark(undefined)
  }

  function finish(): void {
    if (search !== '') onEnterText?.(search)
    else if (typed !== undefined && chosenLabel !== '') onErase?.()
    close()
  }

  function enter(): void {
    if (marked >= 0) pick(offered[marked])
    else if (search === '' || onEnterText) finish()
    else if (found.isCurrent) pick(offered[0])
    else pickOnceFound().catch(toastError)
  }

  /** For when the list still shows the answer to what was typed before. */
  async function pickOnceFound(): Promise<void> {
    const { suggestions } = await source.find(search)
    const isStillWanted = input.current?.value.trim() === search
    if (isStillWanted) pick((offer?.(suggestions, search) ?? suggestions)[0])
  }

  function onKeyDown(event: KeyboardEvent<HTMLInputElement>): void {
    const { key, repeat, currentTarget, nativeEvent } = event
    if (nativeEvent.isComposing) return
    if (key === 'ArrowDown' || key === 'ArrowUp') {
      const step = key === 'ArrowDown' ? marked + 1 : Math.max(marked, 0) - 1
      setOpen(true)
      mark(offered.at(step % offered.length)?.value)
      event.preventDefault()
    } else if (key === 'Enter') {
      enter()
      event.preventDefault()
    } else if (key === 'Escape' && isOpen) {
      close()
      // A dialog around it stays open.
      event.stopPropagation()
    } else if (key === 'Tab') pick(offered[marked])
    // Holding the key down stops at the end of the text.
    else if (key === 'Backspace' && !repeat && currentTarget.value + chosenLabel === '') onErase?.()
  }

  function describeList(): string | undefined {
    if (found.error) return describeError(found.error)
    if (offered.length > 0) return found.hasMore ? 'Type to find others.' : undefined
    if (!found.isCurrent) return 'Searching…'
    if (found.suggestions.length > 0) return 'Nothing more to add.'
    return search === '' ? props.whenEmpty : `Nothing matches “${search}”.`
  }
  const news = offered.length > 0 ? plural(offered.length, 'suggestion') : describeList()

  return (
    <Field {...{ label, isLabelHidden, hint, error }}>
      {(control) => (
        <>
          {props.above}
          <div className="input picker" data-invalid={error ? true : undefined}>
            {props.before}
            <input
              {...control}
              ref={input}
              className="picker-input"
              role="combobox"
              aria-autocomplete="list"
              aria-expanded={offered.length > 0}
              aria-controls={offered.length > 0 ? listId : undefined}
              aria-activedescendant={marked >= 0 ? `${listId}-${marked}` : undefined}
              autoComplete="off"
              autoCapitalize="none"
              spellCheck={false}
              dir="auto"
              placeholder={props.placeholder}
              // A pasted list of names must not lose its end.
              maxLength={onEnterText ? undefined : LONGEST_SEARCH}
              value={typed ?? chosenLabel}
              onChange={({ target }) => type(target.value)}
              onKeyDown={onKeyDown}
              onClick={({ currentTarget }) => {
                if (typed === undefined) currentTarget.select()
                setOpen(true)
              }}
              // Going to another window is not leaving the field.
              onBlur={({ target }) => document.activeElement !== target && finish()}
            />
            {props.after ?? <ChevronsUpDown className="picker-mark" />}
            {isOpen && (
              <PickerList
                id={listId}
                label={`Suggestions for ${label}`}
                suggestions={offered}
                marked={marked}
                note={describeList()}
                onPick={pick}
              />
            )}
            <span className="visually-hidden" aria-live="polite">
              {isOpen && (found.isCurrent || found.error) && news}
            </span>
          </div>
        </>
      )}
    </Field>
  )
}
