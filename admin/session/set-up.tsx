import { useMutation } from '@tanstack/react-query'
import { useState } from 'react'
import { useLocation } from 'wouter'
import { useLocationProperty } from 'wouter/use-browser-location'
import { send } from '../api/request'
import { Button } from '../ui/button'
import { TextField } from '../ui/fields'
import { Form, problemAt } from '../ui/form'
import { Doorway } from './doorway'

/** Creates the first admin. The token is in the link's fragment, which no server or log sees. */
export function SetUp({ onDone }: { onDone: () => Promise<void> }) {
  const token = useLocationProperty(() => location.hash.slice(1))
  const [, navigate] = useLocation()
  const [username, setUsername] = useState('')
  const [email, setEmail] = useState('')
  const [password, setPassword] = useState('')
  const create = useMutation({
    mutationFn: () =>
      send('POST', '/auth/setup', { body: { token, username, email, password, cookie: true } }),
    async onSuccess() {
      await onDone()
      navigate('/', { replace: true })
    },
  })

  if (token === '') {
    return (
      <Doorway title="Almost there">
        <p>This site has no user yet. Open the one-time link that Aerie printed when it started.</p>
        <p className="muted">
          Lost it? Start Aerie again for a new one, or run <code>aerie user add</code> in the site’s
          folder.
        </p>
      </Doorway>
    )
  }
  return (
    <Doorway title="Welcome to Aerie">
      <p className="muted">Create the first admin. You can add more people later.</p>
      <Form
        onSubmit={create.mutate}
        error={create.error}
        fields={['username', 'email', 'password']}
      >
        <TextField
          label="Username"
          value={username}
          onChange={setUsername}
          error={problemAt(create.error, 'username')}
          autoComplete="username"
          autoCapitalize="none"
          autoFocus
          required
        />
        <TextField
          label="Email"
          hint="Optional. Aerie sends no mail."
          type="email"
          value={email}
          onChange={setEmail}
          error={problemAt(create.error, 'email')}
          autoComplete="email"
        />
        <TextField
          label="Password"
          hint="At least 8 characters."
          type="password"
          value={password}
          onChange={setPassword}
          error={problemAt(create.error, 'password')}
          autoComplete="new-password"
          minLength={8}
          required
        />
        <Button type="submit" kind="primary" isBusy={create.isPending}>
          Create admin
        </Button>
      </Form>
    </Doorway>
  )
}
