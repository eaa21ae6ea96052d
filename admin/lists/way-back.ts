import { useEffect } from 'react'
import { listScreen, newDocumentScreen } from '../documents/documents'
import { ADMIN_PATH } from '../place'

/** wouter announces the first two. */
const MOVES = ['pushState', 'replaceState', 'popstate']

let stopFollowing: (() => void) | undefined

/** Follows the address for as long as it is that of the list or its editor, so it outlives the list. */
function follow(collection: string): () => void {
  const list = ADMIN_PATH + listScreen(collection)
  let [view, wasEditing] = [location.search, false]

  function onMove(): void {
    const { pathname, search } = location
    const isBack = wasEditing
    wasEditing =
      pathname.startsWith(`${list}/`) || pathname === ADMIN_PATH + newDocumentScreen(collection)
    if (wasEditing) return
    if (pathname !== list) stop()
    else if (isBack && search === '') history.replaceState(null, '', list + view)
    else view = search
  }
  function stop(): void {
    for (const move of MOVES) removeEventListener(move, onMove)
  }
  for (const move of MOVES) addEventListener(move, onMove)
  return stop
}

/** Gives the list its search, filters, order and page again when the editor links back to it. */
export function useWayBack(collection: string): void {
  useEffect(() => {
    stopFollowing?.()
    stopFollowing = follow(collection)
  }, [collection])
}
