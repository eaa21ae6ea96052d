import { File, Library, PenLine } from 'lucide-react'
import { useCollections } from '../api/site'
import { listScreen } from '../documents/documents'
import { useIsAdmin } from '../session/session'
import { type Screen, SCREENS } from './screens'

export type Destination = Omit<Screen, 'View'>

export function iconOfCollection(name: string) {
  if (name === 'posts') return PenLine
  return name === 'pages' ? File : Library
}

/** Where this user can go, in the order of the navigation. */
export function useDestinations(): Destination[] {
  const isAdmin = useIsAdmin()
  const lists = useCollections().map(({ name, label }): Destination => {
    return { group: 'content', path: listScreen(name), label, icon: iconOfCollection(name) }
  })
  const screens = SCREENS.filter(({ group }) => isAdmin || group !== 'admin')
  return [...screens.slice(0, 1), ...lists, ...screens.slice(1)]
}
