import './navigation.css'
import { BookOpen, ChevronsUpDown, ExternalLink, LogOut, Search, UserRound } from 'lucide-react'
import { Link, useLocation } from 'wouter'
import { useSettings } from '../api/site'
import { API_PATH, belowSite, openTab } from '../place'
import { signOut, useUser } from '../session/session'
import { Logo } from '../ui/logo'
import { Menu } from '../ui/menu'
import { toastError } from '../ui/toast'
import { MOD_KEY } from '../ui/words'
import { appearance, APPEARANCE_LOOKS, APPEARANCES, applyAppearance } from './appearance'
import { useDestinations } from './destinations'

const GROUPS = { start: undefined, content: 'Content', site: 'Site', admin: 'Admin' }

export function useSiteTitle(): string {
  const { siteTitle } = useSettings()
  return (typeof siteTitle === 'string' && siteTitle.trim()) || 'Aerie'
}

interface Props {
  onSearch: () => void
  /** Called when the user has chosen where to go. */
  onLeave?: () => void
}

export function Navigation({ onSearch, onLeave }: Props) {
  const [location, navigate] = useLocation()
  const [destinations, { username, role }] = [useDestinations(), useUser()]
  const chosen = appearance.useValue()

  function openAccount(): void {
    onLeave?.()
    navigate('/account')
  }

  return (
    <nav className="navigation" aria-label="Main">
      <a className="navigation-site" href={belowSite('/')} target="_blank" rel="noreferrer">
        <Logo size={26} />
        <span className="one-line" dir="auto">
          {useSiteTitle()}
        </span>
        <ExternalLink role="img" aria-label="View the site" />
      </a>
      <button type="button" className="navigation-search" onClick={onSearch}>
        <Search />
        Go to…
        <kbd className="wide-only">{MOD_KEY} K</kbd>
      </button>

      <div className="navigation-groups">
        {Object.entries(GROUPS).map(([group, heading]) => {
          const members = destinations.filter((each) => each.group === group)
          if (members.length === 0) return null
          return (
            <div key={group}>
              {heading && <p className="navigation-heading">{heading}</p>}
              <ul className="plain-list" aria-label={heading}>
                {members.map(({ path, label, icon: Icon }) => (
                  <li key={path}>
                    <Link
                      to={path}
                      onClick={onLeave}
                      className="navigation-link"
                      aria-current={path === location ? 'page' : undefined}
                    >
                      <Icon />
                      <span className="one-line">{label}</span>
                    </Link>
                  </li>
                ))}
              </ul>
            </div>
          )
        })}
      </div>

      <Menu
        label="Account"
        className="navigation-user"
        commands={[
          { label: 'Your account', icon: UserRound, run: openAccount },
          { label: 'API reference', icon: BookOpen, run: () => openTab(`${API_PATH}/docs`) },
          ...APPEARANCES.map((each, index) => ({
            ...APPEARANCE_LOOKS[each],
            isChosen: each === chosen,
            startsGroup: index === 0,
            run: () => applyAppearance(each),
          })),
          {
            label: 'Sign out',
            icon: LogOut,
            startsGroup: true,
            run: () => void signOut().catch(toastError),
          },
        ]}
      >
        <span className="navigation-avatar" aria-hidden>
          {Array.from(username)[0]}
        </span>
        <span className="one-line">
          {username} <span className="muted small">{role}</span>
        </span>
        <ChevronsUpDown />
      </Menu>
    </nav>
  )
}
