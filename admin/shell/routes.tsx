import { Compass, Lock } from 'lucide-react'
import { Redirect } from 'wouter'
import { usePathname } from 'wouter/use-browser-location'
import { useCollections } from '../api/site'
import { ADMIN_PATH } from '../place'
import { useIsAdmin } from '../session/session'
import { LinkButton } from '../ui/button'
import { Page } from '../ui/page'
import { Empty } from '../ui/states'
import { EditorScreen, ListScreen, SCREENS } from './screens'

/** Each segment is decoded once, so that an id may hold a slash or a percent sign. */
function useSegments(): string[] {
  const segments = usePathname().slice(ADMIN_PATH.length).split('/').filter(Boolean)
  try {
    return segments.map(decodeURIComponent)
  } catch {
    return segments
  }
}

/** The collection that the address is about, and whether it is that of the editor. */
export function useDocumentPlace() {
  const segments = useSegments()
  const isNew = segments[0] === 'new'
  const isShort = segments[0] === 'posts' || segments[0] === 'pages'
  const [name, id, ...rest] = isShort ? segments : segments.slice(1)
  const isAboutOne = (isShort || isNew || segments[0] === 'collections') && rest.length === 0
  const collection = useCollections().find((each) => isAboutOne && each.name === name)
  return (
    collection && { collection, id: isNew ? undefined : id, isEditing: isNew || id !== undefined }
  )
}

/** The screen that the address stands for. */
export function Routes() {
  const path = `/${useSegments().join('/')}`
  const [place, isAdmin] = [useDocumentPlace(), useIsAdmin()]
  if (place?.isEditing) return <EditorScreen collection={place.collection} id={place.id} />
  if (place) return <ListScreen key={place.collection.name} collection={place.collection} />
  if (path === '/setup') return <Redirect to="/" replace />

  const screen = SCREENS.find((each) => each.path === path)
  if (screen && (isAdmin || screen.group !== 'admin')) return <screen.View />
  const home = <LinkButton to="/">Go to the dashboard</LinkButton>
  return screen ? (
    <Page title="No access">
      <Empty icon={Lock} title="This is for admins" actions={home}>
        Ask an admin of this site if you need it.
      </Empty>
    </Page>
  ) : (
    <Page title="Not found">
      <Empty icon={Compass} title="There is nothing at this address" actions={home} />
    </Page>
  )
}
