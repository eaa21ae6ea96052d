import { useState } from 'react'
import type { Scope } from '../../schemas/token'
import { ChoiceCards } from '../access/choice-cards'
import { Checkbox, FieldNote } from '../ui/fields'
import { ALL_SCOPES, PRESETS, SCOPES } from './scopes'

interface Props {
  /** At first, those of the frontend's preset. */
  value: Scope[]
  onChange: (scopes: Scope[]) => void
  error?: string
}

export function ScopeField({ value, onChange, error }: Props) {
  const [preset, setPreset] = useState<keyof typeof PRESETS>('frontend')
  function choose(chosen: keyof typeof PRESETS): void {
    setPreset(chosen)
    if (chosen !== 'custom') onChange(PRESETS[chosen].scopes)
  }
  const toggle = (scope: Scope, isOn: boolean) =>
    onChange(ALL_SCOPES.filter((each) => (each === scope ? isOn : value.includes(each))))

  return (
    <>
      <ChoiceCards
        label="What it is for"
        choices={PRESETS}
        value={preset}
        onChange={choose}
        hint="No token reaches users, tokens, webhooks or the audit log."
      />
      {preset === 'custom' && (
        <fieldset className="tokens-scope-choices">
          <legend className="visually-hidden">Scopes</legend>
          {ALL_SCOPES.map((scope) => (
            <Checkbox
              key={scope}
              label={SCOPES[scope].label}
              hint={
                <>
                  {SCOPES[scope].meaning} <code>{scope}</code>
                </>
              }
              value={value.includes(scope)}
              onChange={(isOn) => toggle(scope, isOn)}
              aria-invalid={error ? true : undefined}
            />
          ))}
        </fieldset>
      )}
      <FieldNote error={error} />
    </>
  )
}
