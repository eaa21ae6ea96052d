import { useLayoutEffect, useRef } from 'react'
import { useSearch } from 'wouter/use-browser-location'
import type { CollectionSummary } from '../../schemas/collection'
import { listScreen } from './documents'

let last = { screen: '', search: '' }

/**
 * Gives a screen its search, filters, order and page again when the editor leads back to it.
 * In the editor, `screen` is undefined.
 */
export function useWayBack(screen: string | undefined): void {
  const search = useSearch()
  const wasEditing = useRef(false)
  useLayoutEffect(() => {
    const isBack = wasEditing.current && screen === last.screen && search === ''
    wasEditing.current = screen === undefined
    if (isBack) history.replaceState(null, '', location.pathname + last.search)
    else if (screen !== undefined) last = { screen, search }
  }, [screen, search])
}

/** The list, or for a page that was opened from the tree, the tree. */
export function wayBack({ name, label }: CollectionSummary) {
  const isTree = name === 'pages' && last.screen === '/tree'
  return isTree ? { to: '/tree', label: 'Page tree' } : { to: listScreen(name), label }
}
