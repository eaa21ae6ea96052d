import { ApiError } from '../api'
import { useUser } from '../session/session'
import { TextField } from '../ui/fields'
import { problemAt } from '../ui/form'
import { plural } from '../ui/words'

const FEW_ATTEMPTS = 2

const lockedFor = (seconds: number) =>
  `Too many wrong passwords, so this is locked. Try again in ${
    seconds > 60 ? plural(Math.ceil(seconds / 60), 'minute') : 'a minute'
  }.`

/** A wrong password counts as a failed sign-in, so this says how near the lockout is. */
function sentenceFor({ code, headers }: ApiError): string | undefined {
  if (code === 'AERIE_ACCOUNT_LOCKED' || code === 'AERIE_ADDRESS_LOCKED') {
    return lockedFor(Number(headers.get('retry-after')))
  }
  if (code !== 'AERIE_WRONG_PASSWORD') return undefined
  const left = Number(headers.get('x-ratelimit-remaining') ?? Infinity)
  if (left > FEW_ATTEMPTS) return 'That is not your password.'
  if (left > 0)
    return `That is not your password. ${plural(left, 'attempt')} left before a lockout.`
  // By the server's clock, whose two headers are rounded away from each other.
  const now = Date.parse(headers.get('date') ?? '') / 1000
  return lockedFor(Number(headers.get('x-ratelimit-reset')) - now - 5)
}

/** A refusal like the server's, for a rule that the form knows itself. */
export function refusal(field: string, message: string): ApiError {
  return new ApiError(400, { error: message, details: [{ field, message }] })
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
