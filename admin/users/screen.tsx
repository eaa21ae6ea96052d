import './users.css'
import { KeyRound, Pencil, Plus, ScrollText, Trash2 } from 'lucide-react'
import { useState } from 'react'
import { useLocation } from 'wouter'
import type { User } from '../../schemas/user'
import type { Data } from '../api'
import { useGet } from '../api/query-client'
import { auditScreen } from '../audit/addresses'
import { useUser } from '../session/session'
import { ActionsHeading } from '../ui/actions-heading'
import { Button } from '../ui/button'
import { Menu } from '../ui/menu'
import { Badge } from '../ui/notice'
import { Page } from '../ui/page'
import { Loaded } from '../ui/states'
import { Time } from '../ui/time'
import { Avatar } from './avatar'
import { ROLES } from './roles'
import { DeleteUser, SetPassword } from './user-actions'
import { UserDialog } from './user-dialog'

type Task = { kind: 'form'; user?: User } | { kind: 'password' | 'delete'; user: User }

export default function Screen() {
  const users = useGet<Data<User[]>>('/users')
  const [task, setTask] = useState<Task>()
  const close = () => setTask(undefined)
  const add = (
    <Button kind="primary" icon={Plus} onClick={() => setTask({ kind: 'form' })}>
      Add user
    </Button>
  )
  return (
    <Page title="Users" description="The people who can sign in here." actions={add}>
      <Loaded query={users}>
        {({ data }) => (
          <table className="table">
            <thead>
              <tr>
                <th>User</th>
                <th>Role</th>
                <th className="wide-only">Added</th>
                <ActionsHeading />
              </tr>
            </thead>
            <tbody>
              {data.map((user) => (
                <UserRow key={user.id} user={user} start={setTask} />
              ))}
            </tbody>
          </table>
        )}
      </Loaded>
      {task?.kind === 'form' && (
        <UserDialog user={task.user} everyone={users.data?.data ?? []} onClose={close} />
      )}
      {task?.kind === 'password' && <SetPassword user={task.user} onClose={close} />}
      {task?.kind === 'delete' && <DeleteUser user={task.user} onClose={close} />}
    </Page>
  )
}

function UserRow({ user, start }: { user: User; start: (task: Task) => void }) {
  const [, navigate] = useLocation()
  const isSelf = useUser().id === user.id
  const edit = () => start({ kind: 'form', user })
  return (
    <tr>
      <td className="table-main">
        <div className="users-person">
          <Avatar name={user.username} />
          <div>
            <div className="users-name">
              <button type="button" className="one-line" onClick={edit}>
                {user.username}
              </button>
              {isSelf && <Badge>You</Badge>}
            </div>
            <p className="muted small one-line">{user.email || 'No email'}</p>
          </div>
        </div>
      </td>
      <td title={ROLES[user.role].meaning}>
        <Badge tone={user.role === 'admin' ? 'info' : undefined}>{ROLES[user.role].label}</Badge>
      </td>
      <td className="wide-only muted">
        <Time value={user.createdAt} />
      </td>
      <td>
        <Menu
          label={`Actions for ${user.username}`}
          commands={[
            { label: 'Edit', icon: Pencil, run: edit },
            {
              label: isSelf ? 'Change your password' : 'Set a password',
              icon: KeyRound,
              run: () => (isSelf ? navigate('/account') : start({ kind: 'password', user })),
            },
            {
              label: 'See activity',
              icon: ScrollText,
              run: () => navigate(auditScreen({ actorKind: 'user', actor: user.username })),
            },
            {
              label: isSelf ? 'You cannot delete yourself' : 'Delete',
              icon: Trash2,
              isDestructive: !isSelf,
              isDisabled: isSelf,
              startsGroup: true,
              run: () => start({ kind: 'delete', user }),
            },
          ]}
        />
      </td>
    </tr>
  )
}
