import { useState } from 'react'
import { useLocation } from 'wouter'
import type { Role, User } from '../../schemas/user'
import { ChoiceCards } from '../access/choice-cards'
import { ConfirmedDialog } from '../access/confirmed-dialog'
import { NewPasswordField } from '../access/new-password'
import { api, type Data, path, refusal } from '../api'
import { refresh } from '../api/query-client'
import { useUser } from '../session/session'
import { TextField } from '../ui/fields'
import { problemAt } from '../ui/form'
import { Notice } from '../ui/notice'
import { toast } from '../ui/toast'
import { ROLES } from './roles'

const LONGEST_NAME = 254

interface Props {
  /** Without one, the dialog adds a user. */
  user?: User
  everyone: User[]
  onClose: () => void
}

export function UserDialog({ user, everyone, onClose }: Props) {
  const [, navigate] = useLocation()
  const [username, setUsername] = useState(user?.username ?? '')
  const [email, setEmail] = useState(user?.email ?? '')
  const [role, setRole] = useState<Role>(user?.role ?? 'editor')
  const [password, setPassword] = useState('')
  const isSelf = useUser().id === user?.id
  const others = everyone.filter(({ id }) => id !== user?.id)
  const isLastAdmin = user?.role === 'admin' && others.every(({ role }) => role !== 'admin')
  const isSteppingDown = isSelf && role !== 'admin'

  /** The server's refusal does not say which of the two is taken. Imported users may share one. */
  function refuseTaken(field: 'username' | 'email', text: string): void {
    const wanted = text.trim().toLowerCase()
    if (wanted === user?.[field].toLowerCase()) return
    if (wanted === '') throw refusal(field, `Enter the ${field}.`)
    if (others.some((other) => other[field].toLowerCase() === wanted)) {
      throw refusal(field, `Another user has this ${field}.`)
    }
  }

  async function save(confirmation: object): Promise<void> {
    refuseTaken('username', username)
    refuseTaken('email', email)
    const body = { username, email, ...confirmation }
    const { data } = user
      ? await api.put<Data<User>>(path`/users/${user.id}`, {
          ...body,
          // A role that was left alone must not undo what another admin did meanwhile.
          role: role === user.role ? undefined : role,
        })
      : await api.post<Data<User>>('/users', { ...body, role, password })
    if (isSteppingDown) navigate('/')
    else await refresh('/users')
    if (isSelf) await refresh('/auth/session')
    toast(user ? `Saved ${data.username}` : `${data.username} can sign in now`)
    onClose()
  }

  return (
    <ConfirmedDialog
      title={user ? `Edit ${user.username}` : 'Add a user'}
      action={user ? 'Save' : 'Add user'}
      fields={['username', 'email', 'password']}
      run={save}
      onClose={onClose}
    >
      {(error) => (
        <>
          <div className="users-names">
            <TextField
              label="Username"
              value={username}
              onChange={setUsername}
              error={problemAt(error, 'username')}
              maxLength={LONGEST_NAME}
              autoComplete="off"
              autoCapitalize="none"
              autoFocus
              required
            />
            <TextField
              label="Email"
              inputMode="email"
              value={email}
              onChange={setEmail}
              error={problemAt(error, 'email')}
              maxLength={LONGEST_NAME}
              autoComplete="off"
              autoCapitalize="none"
              required={user?.email !== ''}
            />
          </div>
          {!user && (
            <NewPasswordField
              label="Their password"
              hint="Aerie sends no mail, so pass it on yourself."
              value={password}
              onChange={setPassword}
              error={problemAt(error, 'password')}
            />
          )}
          <ChoiceCards
            label="Role"
            choices={ROLES}
            value={role}
            onChange={setRole}
            isDisabled={isLastAdmin}
            hint={
              isLastAdmin ? 'A site needs an admin. To step down, add another first.' : undefined
            }
          />
          {isSteppingDown && (
            <Notice tone="warning">
              You lose the admins’ screens at once, and only another admin can give them back.
            </Notice>
          )}
        </>
      )}
    </ConfirmedDialog>
  )
}
