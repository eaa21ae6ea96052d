import './fields.css'
import {
  type InputHTMLAttributes,
  type ReactNode,
  type SelectHTMLAttributes,
  type TextareaHTMLAttributes,
  useId,
} from 'react'

export interface Labelled {
  label: string
  /** Only screen readers get the label. */
  isLabelHidden?: boolean
  hint?: ReactNode
  error?: string
}

/** What ties a control to its label, hint and error. */
export interface ControlProps {
  id: string
  'aria-describedby'?: string
  'aria-invalid'?: true
}

/** Finds where the focus goes in a field of any kind. */
export const FIRST_CONTROL =
  ':is(input:not([hidden]), textarea, select, button, [role=textbox]):not([role=toolbar] *)'

type Valued<Attributes, Value = string> = Labelled &
  Omit<Attributes, 'value' | 'onChange'> & { value: Value; onChange: (value: Value) => void }

/** Puts a label above any control, and its hint or error below. */
export function Field(props: Labelled & { children: (control: ControlProps) => ReactNode }) {
  const { label, isLabelHidden, hint, error, children } = props
  const id = useId()
  const noteId = error || hint ? `${id}-note` : undefined
  return (
    <div className="field">
      <label htmlFor={id} className={isLabelHidden ? 'visually-hidden' : 'field-label'}>
        {label}
      </label>
      {children({ id, 'aria-describedby': noteId, 'aria-invalid': error ? true : undefined })}
      <FieldNote id={noteId} hint={hint} error={error} />
    </div>
  )
}

export function FieldNote({ id, hint, error }: Pick<Labelled, 'hint' | 'error'> & { id?: string }) {
  if (!error && !hint) return null
  return (
    <p id={id} className={error ? 'field-error' : 'field-hint'} role={error ? 'alert' : undefined}>
      {error || hint}
    </p>
  )
}

export function TextField(props: Valued<InputHTMLAttributes<HTMLInputElement>>) {
  const { label, isLabelHidden, hint, error, onChange, className = '', ...rest } = props
  return (
    <Field {...{ label, isLabelHidden, hint, error }}>
      {(control) => (
        <input
          className={`input ${className}`}
          onChange={(e) => onChange(e.target.value)}
          {...control}
          {...rest}
        />
      )}
    </Field>
  )
}

export function TextArea(props: Valued<TextareaHTMLAttributes<HTMLTextAreaElement>>) {
  const { label, isLabelHidden, hint, error, onChange, className = '', ...rest } = props
  return (
    <Field {...{ label, isLabelHidden, hint, error }}>
      {(control) => (
        <textarea
          className={`input ${className}`}
          rows={3}
          onChange={(e) => onChange(e.target.value)}
          {...control}
          {...rest}
        />
      )}
    </Field>
  )
}

export interface Choice {
  value: string
  label: string
}

export function SelectField(
  props: Valued<SelectHTMLAttributes<HTMLSelectElement>> & { choices: Choice[] },
) {
  const { label, isLabelHidden, hint, error, onChange, choices, ...rest } = props
  return (
    <Field {...{ label, isLabelHidden, hint, error }}>
      {(control) => (
        <select className="input" onChange={(e) => onChange(e.target.value)} {...control} {...rest}>
          {choices.map(({ value, label }) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  )
}

export function Checkbox(props: Valued<InputHTMLAttributes<HTMLInputElement>, boolean>) {
  const { label, isLabelHidden, hint, error, value, onChange, ...rest } = props
  const id = useId()
  const noteId = error || hint ? `${id}-note` : undefined
  return (
    <div className="checkbox">
      <input
        id={id}
        type="checkbox"
        checked={value}
        aria-describedby={noteId}
        onChange={(e) => onChange(e.target.checked)}
        {...rest}
      />
      <label htmlFor={id} className={isLabelHidden ? 'visually-hidden' : undefined}>
        {label}
      </label>
      <FieldNote id={noteId} hint={hint} error={error} />
    </div>
  )
}
