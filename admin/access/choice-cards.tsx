import './access.css'
import type { LucideIcon } from 'lucide-react'
import { useId } from 'react'
import { FieldNote } from '../ui/fields'

interface Props<Value extends string> {
  label: string
  isLabelHidden?: boolean
  hint?: string
  choices: Record<Value, { label: string; meaning?: string; icon?: LucideIcon }>
  value: Value
  onChange: (value: Value) => void
  isDisabled?: boolean
}

/** One of a few choices, each with what it means. */
export function ChoiceCards<Value extends string>(props: Props<Value>) {
  const { label, isLabelHidden, hint, choices, value, onChange, isDisabled } = props
  const id = useId()
  return (
    <fieldset className="field" disabled={isDisabled} aria-describedby={hint && `${id}-note`}>
      <legend className={isLabelHidden ? 'visually-hidden' : 'field-label access-legend'}>
        {label}
      </legend>
      <div className="access-choices">
        {(Object.keys(choices) as Value[]).map((each) => {
          const { label, meaning, icon: Icon } = choices[each]
          return (
            <label key={each} className="access-choice">
              <input
                type="radio"
                name={id}
                checked={each === value}
                onChange={() => onChange(each)}
                aria-label={label}
                aria-describedby={meaning && `${id}-${each}`}
              />
              <span className="access-choice-name">
                {label}
                {Icon && <Icon />}
              </span>
              {meaning && (
                <span id={`${id}-${each}`} className="access-choice-meaning muted small">
                  {meaning}
                </span>
              )}
            </label>
          )
        })}
      </div>
      <FieldNote id={`${id}-note`} hint={hint} />
    </fieldset>
  )
}
