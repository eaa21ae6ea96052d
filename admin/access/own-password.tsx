import { ApiError, refusal } from '../api'
import { lockoutWarning, secondsLocked, whenToRetry } from '../session/lockout'
import { useUser } from '../session/session'
import { TextField } from '../ui/fields'
import { problemAt } from '../ui/form'

/** A wrong password counts as a failed sign-in, so this says how near the lockout is. */
function sentenceFor(error: ApiError): string | undefined {
  const seconds = secondsLocked(error)
  if (seconds > 0) return `Too many wrong passwords, so this is locked. ${whenToRetry(seconds)}`
  if (error.code !== 'AERIE_WRONG_PASSWORD') return undefined
  return `That is not your password.${lockoutWarning(error)}`
}

/** Throws a wrong password or a lockout as a problem of its field, and all else as it is. */
export function blamePassword(error: unknown): never {
  const sentence = error instanceof ApiError && sentenceFor(error)
  throw sentence ? refusal('currentPassword', sentence) : error
}

interface Props {
  label: string
  hint?: string
  value: string
  onChange: (value: string) => void
  error: Error | null
  autoFocus?: boolean
}

export function OwnPasswordField({ error, ...field }: Props) {
  const { username } = useUser()
  return (
    <>
      {/* Tells a password manager whose password this is. */}
      <input hidden readOnly autoComplete="username" value={username} />
      <TextField
        type="password"
        autoComplete="current-password"
        required
        error={problemAt(error, 'currentPassword')}
        {...field}
      />
    </>
  )
}
