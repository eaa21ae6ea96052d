import { useMutation } from '@tanstack/react-query'
import { useEffect, useState } from 'react'
import { ApiError, send } from '../api/request'
import { Button } from '../ui/button'
import { TextField } from '../ui/fields'
import { Form } from '../ui/form'
import { Notice } from '../ui/notice'
import { plural } from '../ui/words'

interface Props {
  /** Fixes who may sign in. */
  username?: string
  onSignedIn: () => Promise<void> | void
}

const FEW_ATTEMPTS = 2

function warningIn(error: Error): string {
  const left = Number(
    (error instanceof ApiError && error.headers.get('x-ratelimit-remaining')) || NaN,
  )
  if (left === 0) return ' The account is now locked.'
  return left <= FEW_ATTEMPTS
    ? ` ${plural(left, 'attempt')} left before the account is locked.`
    : ''
}

/** How many seconds a failed sign-in says to wait. */
function lockIn(error: Error): number {
  if (!(error instanceof ApiError)) return 0
  const { headers } = error
  if (error.status === 429) return Number(headers.get('retry-after'))
  if (headers.get('x-ratelimit-remaining') !== '0') return 0
  // By the server's own clock, since the browser's may be wrong.
  return Number(headers.get('x-ratelimit-reset')) - Date.parse(headers.get('date') ?? '') / 1000 - 1
}

function useCountdown(): [number, (seconds: number) => void] {
  const [{ until, now }, setTimes] = useState({ until: 0, now: 0 })
  useEffect(() => {
    if (now >= until) return
    const timer = setTimeout(() => setTimes({ until, now: Date.now() }), 1000)
    return () => clearTimeout(timer)
  }, [until, now])
  const start = (seconds: number) =>
    setTimes({ until: Date.now() + (seconds || 0) * 1000, now: Date.now() })
  return [Math.max(0, Math.round((until - now) / 1000)), start]
}

export function SignInForm({ username: fixedName, onSignedIn }: Props) {
  const [username, setUsername] = useState(fixedName ?? '')
  const [password, setPassword] = useState('')
  const [secondsLocked, lockFor] = useCountdown()
  const signIn = useMutation({
    mutationFn: () => send('POST', '/auth/login', { body: { username, password, cookie: true } }),
    onSuccess: onSignedIn,
    onError: (error) => lockFor(lockIn(error)),
  })
  const { error } = signIn
  const wait =
    secondsLocked > 60 ? plural(Math.ceil(secondsLocked / 60), 'minute') : 'under a minute'

  return (
    <Form onSubmit={signIn.mutate}>
      {secondsLocked > 0 && (
        <Notice tone="warning">
          Too many attempts, so signing in is locked. Try again in {wait}.
        </Notice>
      )}
      {error && !(lockIn(error) > 0) && (
        <Notice tone="danger">{error.message + warningIn(error)}</Notice>
      )}
      <TextField
        label="Username"
        value={username}
        onChange={setUsername}
        autoComplete="username"
        autoCapitalize="none"
        readOnly={fixedName !== undefined}
        autoFocus={fixedName === undefined}
        required
      />
      <TextField
        label="Password"
        type="password"
        value={password}
        onChange={setPassword}
        autoComplete="current-password"
        autoFocus={fixedName !== undefined}
        required
      />
      <Button type="submit" kind="primary" isBusy={signIn.isPending}>
        Sign in
      </Button>
    </Form>
  )
}
