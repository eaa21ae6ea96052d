import { useState } from 'react'
import type { User } from '../../schemas/user'
import { ConfirmedDialog } from '../access/confirmed-dialog'
import { NewPasswordField } from '../access/new-password'
import { api, path } from '../api'
import { refresh } from '../api/query-client'
import { problemAt } from '../ui/form'
import { toast } from '../ui/toast'

interface Props {
  user: User
  onClose: () => void
}

export function SetPassword({ user, onClose }: Props) {
  const [password, setPassword] = useState('')
  async function save(confirmation: object): Promise<void> {
    await api.put(path`/users/${user.id}`, { password, ...confirmation })
    toast(`${user.username} has a new password`)
    onClose()
  }
  return (
    <ConfirmedDialog
      title={`Set a password for ${user.username}`}
      action="Set password"
      fields={['password']}
      run={save}
      onClose={onClose}
    >
      {(error) => (
        <NewPasswordField
          label="Their new password"
          hint="They are signed out everywhere, so pass it on."
          value={password}
          onChange={setPassword}
          error={problemAt(error, 'password')}
          autoFocus
        />
      )}
    </ConfirmedDialog>
  )
}

export function DeleteUser({ user, onClose }: Props) {
  async function remove(confirmation: object): Promise<void> {
    await api.delete(path`/users/${user.id}`, { body: confirmation })
    await refresh('/users')
    toast(`Deleted ${user.username}`)
    onClose()
  }
  return (
    <ConfirmedDialog
      title={`Delete ${user.username}?`}
      action="Delete user"
      isDestructive
      run={remove}
      onClose={onClose}
    >
      <p>
        They are signed out at once, and this cannot be undone. What they wrote stays.
        {user.role === 'admin' && ' API tokens and webhooks that they made keep working.'}
      </p>
    </ConfirmedDialog>
  )
}
