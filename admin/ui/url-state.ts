import { useCallback } from 'react'
import { useSearch } from 'wouter/use-browser-location'

/**
 * Keeps a screen's filters in its address, so that they survive a reload and can be shared.
 * A value that is empty is left out. Any change but one of `page` goes back to the first page.
 */
export function useUrlState() {
  const values = new URLSearchParams(useSearch())
  const change = useCallback((changes: Record<string, string | number>) => {
    const next = new URLSearchParams(location.search)
    for (const [name, value] of Object.entries<string | number>({ page: '', ...changes })) {
      if (value === '' || (name === 'page' && String(value) === '1')) next.delete(name)
      else next.set(name, String(value))
    }
    history.replaceState(null, '', location.pathname + (next.size > 0 ? `?${next.toString()}` : ''))
  }, [])
  return {
    get: (name: string) => values.get(name) ?? '',
    page: Math.min(Math.max(1, Math.floor(Number(values.get('page'))) || 1), 1_000_000),
    change,
  }
}
