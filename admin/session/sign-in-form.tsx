import { useMutation } from '@tanstack/react-query'
import { useEffect, useState } from 'react'
import { send } from '../api/request'
import { Button } from '../ui/button'
import { TextField } from '../ui/fields'
import { Form } from '../ui/form'
import { Notice } from '../ui/notice'
import { lockoutWarning, secondsLocked, whenToRetry } from './lockout'

interface Props {
  /** Fixes who may sign in. */
  username?: string
  onSignedIn: () => Promise<void> | void
}

function useCountdown(): [number, (seconds: number) => void] {
  const [{ until, now }, setTimes] = useState({ until: 0, now: 0 })
  useEffect(() => {
    if (now >= until) return
    const timer = setTimeout(() => setTimes({ until, now: Date.now() }), 1000)
    return () => clearTimeout(timer)
  }, [until, now])
  const start = (seconds: number) =>
    setTimes({ until: Date.now() + seconds * 1000, now: Date.now() })
  return [Math.max(0, Math.round((until - now) / 1000)), start]
}

export function SignInForm({ username: fixedName, onSignedIn }: Props) {
  const [username, setUsername] = useState(fixedName ?? '')
  const [password, setPassword] = useState('')
  const [secondsLeft, lockFor] = useCountdown()
  const signIn = useMutation({
    mutationFn: () => send('POST', '/auth/login', { body: { username, password, cookie: true } }),
    onSuccess: onSignedIn,
    onError: (error) => lockFor(secondsLocked(error)),
  })
  const { error } = signIn

  return (
    <Form onSubmit={signIn.mutate}>
      {secondsLeft > 0 && (
        <Notice tone="warning">
          Too many attempts, so signing in is locked. {whenToRetry(secondsLeft)}
        </Notice>
      )}
      {error && secondsLocked(error) === 0 && (
        <Notice tone="danger">{error.message + lockoutWarning(error)}</Notice>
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
