import './account.css'
import { useMutation } from '@tanstack/react-query'
import { useState } from 'react'
import { NewPasswordField } from '../access/new-password'
import { blamePassword, OwnPasswordField } from '../access/own-password'
import { api, refusal } from '../api'
import { Button } from '../ui/button'
import { TextField } from '../ui/fields'
import { Form, problemAt } from '../ui/form'
import { Notice } from '../ui/notice'

const BLANK = { currentPassword: '', newPassword: '', repeated: '' }

export function PasswordForm() {
  const [typed, setTyped] = useState(BLANK)
  const { repeated, ...passwords } = typed
  const { mutate, error, isPending, isSuccess } = useMutation({
    async mutationFn() {
      // No mail can undo a slip of the finger.
      if (repeated !== typed.newPassword) throw refusal('repeated', 'The two do not match.')
      await api.post('/auth/password', passwords).catch(blamePassword)
    },
    onSuccess: () => setTyped(BLANK),
    gcTime: 0,
  })
  const bound = (field: keyof typeof BLANK) => ({
    value: typed[field],
    onChange: (value: string) => setTyped((before) => ({ ...before, [field]: value })),
  })

  return (
    <div className="account-password">
      <Form onSubmit={mutate} error={error} fields={Object.keys(BLANK)}>
        <OwnPasswordField label="Current password" error={error} {...bound('currentPassword')} />
        <NewPasswordField
          label="New password"
          error={problemAt(error, 'newPassword')}
          {...bound('newPassword')}
        />
        <TextField
          label="Repeat it"
          type="password"
          autoComplete="new-password"
          error={problemAt(error, 'repeated')}
          required
          {...bound('repeated')}
        />
        <div className="row">
          <Button type="submit" kind="primary" isBusy={isPending}>
            Change password
          </Button>
        </div>
        {isSuccess && typed === BLANK && <Notice tone="success">Your password is changed.</Notice>}
      </Form>
    </div>
  )
}
