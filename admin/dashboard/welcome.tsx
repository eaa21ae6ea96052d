import { Palette, PenLine, Settings, X } from 'lucide-react'
import { useState } from 'react'
import { Link } from 'wouter'
import { newDocumentScreen } from '../documents/documents'
import { useUser } from '../session/session'
import { readStored, writeStored } from '../ui/browser-storage'
import { IconButton } from '../ui/button'
import { MOD_KEY } from '../ui/words'

const NEWCOMER_MS = 7 * 86_400_000

const STEPS = [
  {
    to: newDocumentScreen('posts'),
    icon: PenLine,
    title: 'Start writing',
    text: 'It stays a draft until you publish.',
  },
  {
    to: '/settings',
    icon: Settings,
    title: 'Name your site',
    text: 'Set its title and time zone.',
  },
  {
    to: '/themes',
    icon: Palette,
    title: 'Choose a look',
    text: 'Pick a theme for your site.',
  },
]

function useDismissal(key: string): [boolean, () => void] {
  const [isDismissed, setDismissed] = useState(() => readStored(key) === true)
  function dismiss(): void {
    setDismissed(true)
    writeStored(key, true)
  }
  return [isDismissed, dismiss]
}

/** Shown while the site has no document, and in a user's first week unless they dismiss it. */
export function Welcome({ isSiteEmpty }: { isSiteEmpty: boolean }) {
  const { id, username, createdAt } = useUser()
  const [isDismissed, dismiss] = useDismissal(`welcomed ${id}`)
  const isNewcomer = Date.now() - Date.parse(createdAt) < NEWCOMER_MS
  if (!isSiteEmpty && (isDismissed || !isNewcomer)) return null
  return (
    <section className="dashboard-welcome" aria-label="Welcome">
      <div className="dashboard-greeting">
        <div>
          <h2>Welcome, {username}</h2>
          <p className="muted">
            {isSiteEmpty && 'Your site is ready for its first words. '}
            All that you write here is kept as a Markdown file.
            <span className="wide-only">
              {' '}
              <kbd>{MOD_KEY} K</kbd> takes you anywhere.
            </span>
          </p>
        </div>
        {!isSiteEmpty && <IconButton label="Dismiss the welcome" icon={X} onClick={dismiss} />}
      </div>
      <ul className="dashboard-steps plain-list">
        {STEPS.map(({ to, icon: Icon, title, text }) => (
          <li key={to}>
            <Link to={to}>
              <Icon />
              <strong>{title}</strong>
              <span className="muted small">{text}</span>
            </Link>
          </li>
        ))}
      </ul>
    </section>
  )
}
