import { ChoiceCards } from '../access/choice-cards'
import { useUser } from '../session/session'
import { appearance, APPEARANCE_LOOKS, applyAppearance } from '../shell/appearance'
import { LinkButton } from '../ui/button'
import { Badge } from '../ui/notice'
import { Card, Page } from '../ui/page'
import { Avatar } from '../users/avatar'
import { ROLES } from '../users/roles'
import { PasswordForm } from './password-form'

export default function Screen() {
  const { username, email, role } = useUser()
  const isAdmin = role === 'admin'
  return (
    <Page title="Your account" isNarrow>
      <Card
        title="Profile"
        description={isAdmin ? undefined : 'An admin can change your name, email and role.'}
        actions={isAdmin && <LinkButton to="/users">Edit in Users</LinkButton>}
      >
        <div className="users-person">
          <Avatar name={username} />
          <div>
            <p className="users-name">
              <span className="one-line">{username}</span>
              <Badge tone={isAdmin ? 'info' : undefined}>{ROLES[role].label}</Badge>
            </p>
            <p className="muted small">{email || 'No email'}</p>
          </div>
        </div>
      </Card>
      <Card title="Password" description="Changing it signs you out everywhere but here.">
        <PasswordForm />
      </Card>
      <Card title="Appearance" description="This browser remembers your choice.">
        <ChoiceCards
          label="Colours"
          isLabelHidden
          choices={APPEARANCE_LOOKS}
          value={appearance.useValue()}
          onChange={applyAppearance}
        />
      </Card>
    </Page>
  )
}
