import './shell.css'
import { Menu as MenuIcon, Search } from 'lucide-react'
import { lazy, Suspense, useEffect, useRef, useState } from 'react'
import { useLocation } from 'wouter'
import { useCollectionsQuery, useSettingsQuery } from '../api/site'
import { useWayBack } from '../documents/way-back'
import { IconButton } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { useShortcut } from '../ui/shortcut'
import { Loaded, Loading } from '../ui/states'
import { FaultBarrier } from './fault-barrier'
import { Navigation, useSiteTitle } from './navigation'
import { Routes, useDocumentPlace } from './routes'

const CommandPalette = lazy(() => import('../palette/palette'))

/** All that a signed-in user sees. */
export function Shell() {
  const [collections, settings] = [useCollectionsQuery(), useSettingsQuery()]
  return (
    <Loaded query={collections}>{() => <Loaded query={settings}>{() => <Frame />}</Loaded>}</Loaded>
  )
}

function Frame() {
  const [location] = useLocation()
  const [opened, setOpened] = useState<'navigation' | 'palette'>()
  const [close, search] = [() => setOpened(undefined), () => setOpened('palette')]
  useShortcut('k', () => setOpened(opened === 'palette' ? undefined : 'palette'))
  // The editor takes the whole window.
  const isEditing = useDocumentPlace()?.isEditing ?? false
  useWayBack(isEditing ? undefined : location)
  const siteTitle = useSiteTitle()

  // A new screen starts at its top, for the keyboard and screen readers too.
  const main = useRef<HTMLElement>(null)
  const screen = isEditing ? 'editor' : location
  const shown = useRef(screen)
  useEffect(() => {
    if (shown.current === screen) return
    shown.current = screen
    scrollTo(0, 0)
    if (!main.current?.contains(document.activeElement))
      main.current?.focus({ preventScroll: true })
  }, [screen])

  return (
    <div className="shell">
      {!isEditing && (
        <header className="shell-side">
          <button
            type="button"
            className="button button-primary shell-skip"
            onClick={() => main.current?.focus()}
          >
            Skip to content
          </button>
          <div className="shell-bar">
            <IconButton
              label="Open the navigation"
              icon={MenuIcon}
              onClick={() => setOpened('navigation')}
            />
            <span className="one-line" dir="auto">
              {siteTitle}
            </span>
            <IconButton label="Go to…" icon={Search} onClick={search} />
          </div>
          <Navigation onSearch={search} />
        </header>
      )}
      <main ref={main} className="shell-main" tabIndex={-1}>
        <FaultBarrier place={location}>
          <Suspense fallback={<Loading />}>
            <Routes />
          </Suspense>
          <Suspense>{opened === 'palette' && <CommandPalette onClose={close} />}</Suspense>
        </FaultBarrier>
      </main>
      {opened === 'navigation' && (
        <Dialog title="Navigation" size="bare" className="shell-drawer" onClose={close}>
          <Navigation onSearch={search} onLeave={close} />
        </Dialog>
      )}
    </div>
  )
}
