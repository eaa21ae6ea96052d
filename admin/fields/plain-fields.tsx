import './fields.css'
import { useRef, useState } from 'react'
import { flushSync } from 'react-dom'
import type { Json } from '../../schemas/json'
import { Button } from '../ui/button'
import {
  FieldNote,
  FIRST_CONTROL,
  type Labelled,
  SelectField,
  TextArea,
  TextField,
} from '../ui/fields'
import { useDraft } from './draft'
import { isAbsent, textOf } from './values'

/** Null removes the value. */
export interface ValueProps extends Labelled {
  value: Json | undefined
  onChange: (value: Json) => void
}

interface TextProps extends ValueProps {
  placeholder?: string
  isLong?: boolean
}

export function TextValue({ value, onChange, isLong, ...rest }: TextProps) {
  const text = textOf(value)
  // A one-line input would drop the line breaks that a file has.
  const [hadBreaks, setHadBreaks] = useState(false)
  if (!hadBreaks && /[\r\n]/.test(text)) setHadBreaks(true)
  const shared = { ...rest, value: text, dir: 'auto' }
  const change = (typed: string) => onChange(typed === '' ? null : typed)
  if (isLong || hadBreaks) return <TextArea {...shared} onChange={change} />
  return <TextField {...shared} autoComplete="off" onChange={change} />
}

/** Undefined for what is no number, or not yet. `1,500` could mean two things, so it is none. */
function readNumber(typed: string): number | undefined {
  const text = typed.trim().replace(/,(?!\d{3}$)/, '.')
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) return undefined
  const number = Number(text)
  const losesDigits = /^[+-]?\d+$/.test(text) && !Number.isSafeInteger(number)
  return Number.isFinite(number) && !losesDigits ? number : undefined
}

export function NumberValue(props: ValueProps & { placeholder?: string; isUnsigned: boolean }) {
  const { value, onChange, isUnsigned, error, ...rest } = props
  const draft = useDraft<string>(value)
  const [isLeft, setLeft] = useState(false)
  const text = draft.typed ?? textOf(value)

  function change(typed: string): void {
    const next = typed.trim() === '' ? null : readNumber(typed)
    draft.keep(typed, next)
    setLeft(false)
    if (next !== undefined && next !== (value ?? null)) onChange(next)
  }
  const isUnfinished = isLeft && !!draft.typed?.trim() && readNumber(text) === undefined
  const stillIs = isAbsent(value) ? 'empty' : textOf(value)
  const isStoredAsText = draft.typed === undefined && text !== '' && typeof value !== 'number'
  return (
    <TextField
      {...rest}
      className="value-number"
      // The decimal keyboard of a phone has no minus sign.
      inputMode={isUnsigned ? 'decimal' : undefined}
      autoComplete="off"
      value={text}
      hint={isStoredAsText ? 'The file has text here, where a number belongs.' : rest.hint}
      error={isUnfinished ? `Type a number such as 12.5. Until then it stays ${stillIs}.` : error}
      onChange={change}
      onBlur={() => setLeft(true)}
    />
  )
}

export function SelectValue(props: ValueProps & { options: string[]; mayBeEmpty: boolean }) {
  const { value, onChange, options, mayBeEmpty, ...rest } = props
  const text = textOf(value)
  const choices = [
    ...(mayBeEmpty || text === '' ? [{ value: '', label: mayBeEmpty ? 'None' : 'Choose…' }] : []),
    ...options.map((option) => ({ value: option, label: option })),
  ]
  if (!choices.some((choice) => choice.value === text)) {
    choices.push({ value: text, label: `${text} (not an option)` })
  }
  return (
    <SelectField {...rest} choices={choices} value={text} onChange={(v) => onChange(v || null)} />
  )
}

/** Shows a value that its field's control could not hold, and leaves it alone until asked. */
export function Misfit(props: ValueProps & { expected: string }) {
  const { label, isLabelHidden, error, value, onChange, expected } = props
  const group = useRef<HTMLFieldSetElement>(null)
  function clear(): void {
    const siblings = group.current?.parentElement?.children
    const place = [...(siblings ?? [])].findIndex((each) => each === group.current)
    flushSync(() => onChange(null))
    // The field's own control has taken this one's place.
    siblings?.[place]?.querySelector<HTMLElement>(FIRST_CONTROL)?.focus()
  }
  return (
    <fieldset ref={group} className="value-group">
      <legend className={isLabelHidden ? 'visually-hidden' : 'field-label'}>{label}</legend>
      <div className="value-misfit">
        <code>{JSON.stringify(value)}</code>
        <Button aria-label={`Clear ${label}`} onClick={clear}>
          Clear
        </Button>
      </div>
      <FieldNote
        error={error}
        hint={`The file has this where ${expected} belongs. It stays until you clear it.`}
      />
    </fieldset>
  )
}
