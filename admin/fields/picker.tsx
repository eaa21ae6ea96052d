import '../ui/menu.css'
import './picker.css'
import { ChevronsUpDown } from 'lucide-react'
import { type ReactNode, useId, useRef, useState } from 'react'
import { ComboBox, Group, Label, ListBox, ListBoxItem, Popover } from 'react-aria-components'
import { FieldNote, type Labelled } from '../ui/fields'
import { describeError } from '../ui/form'
import { toastError } from '../ui/toast'
import { PickerInput } from './picker-input'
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

/** The one combobox. It searches on the server, and leaves what is chosen to its caller. */
export function Picker(props: Props) {
  const { label, isLabelHidden, hint, error, source, chosenLabel = '', offer } = props
  const { onPick, onEnterText, onErase } = props
  const noteId = useId()
  const [typed, setTyped] = useState<string>()
  const [isOpen, setOpen] = useState(false)
  const [picks, setPicks] = useState(0)
  const input = useRef<HTMLInputElement>(null)
  const search = typed?.trim() ?? ''
  const found = useSuggestions(source, search, isOpen)
  const offered = offer?.(found.suggestions, search) ?? found.suggestions

  function pick(suggestion: Suggestion | undefined): void {
    if (!suggestion) return
    setTyped(undefined)
    setPicks(picks + 1)
    onPick(suggestion)
  }

  function type(text: string): void {
    const end = onEnterText ? text.lastIndexOf(',') : -1
    if (end >= 0) onEnterText?.(text.slice(0, end))
    setTyped(text.slice(end + 1))
  }

  function finish(): void {
    if (search !== '') onEnterText?.(search)
    else if (typed !== undefined && chosenLabel !== '') onErase?.()
    setTyped(undefined)
  }

  async function enter(): Promise<void> {
    if (search === '' || onEnterText) return finish()
    if (found.isCurrent) return pick(offered[0])
    // The list still shows the answer to what was typed before.
    const { suggestions } = await source.find(search)
    if (input.current?.value.trim() === search)
      pick((offer?.(suggestions, search) ?? suggestions)[0])
  }

  function describeNothing(): string {
    if (found.error) return describeError(found.error)
    if (!found.isCurrent) return 'Searching…'
    if (found.suggestions.length > 0) return 'Nothing more to add.'
    return search === '' ? props.whenEmpty : `Nothing matches “${search}”.`
  }

  return (
    <ComboBox
      className="field"
      menuTrigger="manual"
      allowsCustomValue
      allowsEmptyCollection
      validationBehavior="aria"
      isInvalid={error !== undefined}
      aria-describedby={error || hint ? noteId : undefined}
      items={offered}
      value={null}
      onChange={(key) => pick(offered.find(({ value }) => value === key))}
      inputValue={typed ?? chosenLabel}
      onInputChange={type}
      onOpenChange={setOpen}
    >
      <Label className={isLabelHidden ? 'visually-hidden' : 'field-label'}>{label}</Label>
      {props.above}
      <Group className="input picker" role="presentation">
        {props.before}
        <PickerInput
          input={input}
          picks={picks}
          placeholder={props.placeholder}
          isUntouched={typed === undefined}
          onEnter={() => void enter().catch(toastError)}
          onLeave={finish}
          onEscape={() => setTyped(undefined)}
          onBackspace={chosenLabel === '' ? onErase : undefined}
        />
        {props.after ?? <ChevronsUpDown className="picker-mark" />}
      </Group>
      <FieldNote id={noteId} hint={hint} error={error} />
      <Popover className="popover picker-popover" offset={4} maxHeight={320}>
        <ListBox<Suggestion>
          className="options picker-options"
          // A pointer that merely rests where the list opens must not decide what Enter takes.
          shouldFocusOnHover={false}
          renderEmptyState={() => <p className="picker-note">{describeNothing()}</p>}
        >
          {({ value, label, note, icon: Icon }) => (
            <ListBoxItem id={value} className="option" textValue={label}>
              {Icon && <Icon />}
              <span className="picker-option-label">{label}</span>
              {note && <span className="picker-option-note one-line">{note}</span>}
            </ListBoxItem>
          )}
        </ListBox>
        {offered.length > 0 && (found.error ?? found.hasMore) && (
          <p className="picker-note picker-foot">
            {found.error ? describeError(found.error) : 'Type to find others.'}
          </p>
        )}
      </Popover>
    </ComboBox>
  )
}
