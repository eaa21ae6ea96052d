import './access.css'
import { Eye, EyeOff } from 'lucide-react'
import { useState } from 'react'
import { Button, IconButton } from '../ui/button'
import { Field } from '../ui/fields'

const SHORTEST = 8
/** 32 that are hard to mistake for each other, so that a random byte favours none. */
const CHARACTERS = 'abcdefghijkmnpqrstuvwxyz23456789'

function randomPassword(): string {
  const group = () =>
    Array.from(crypto.getRandomValues(new Uint8Array(5)), (byte) => CHARACTERS.charAt(byte % 32))
  return Array.from({ length: 4 }, () => group().join('')).join('-')
}

interface Props {
  label: string
  hint?: string
  error?: string
  value: string
  onChange: (value: string) => void
  autoFocus?: boolean
}

export function NewPasswordField({ label, hint = '', error, value, onChange, autoFocus }: Props) {
  const [isShown, setShown] = useState(false)
  function generate(): void {
    onChange(randomPassword())
    setShown(true)
  }
  return (
    <Field label={label} hint={`At least ${SHORTEST} characters. ${hint}`} error={error}>
      {(control) => (
        <div className="access-password">
          <input
            className="input"
            type={isShown ? 'text' : 'password'}
            value={value}
            onChange={(event) => onChange(event.target.value)}
            autoComplete="new-password"
            autoCapitalize="none"
            spellCheck={false}
            minLength={SHORTEST}
            autoFocus={autoFocus}
            required
            {...control}
          />
          <IconButton
            kind="plain"
            label={isShown ? 'Hide it' : 'Show it'}
            icon={isShown ? EyeOff : Eye}
            onClick={() => setShown(!isShown)}
          />
          <Button onClick={generate}>Generate</Button>
        </div>
      )}
    </Field>
  )
}
