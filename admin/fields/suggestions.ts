import { keepPreviousData, useQuery } from '@tanstack/react-query'
import type { LucideIcon } from 'lucide-react'
import { useAfterPause } from '../ui/use-after-pause'

export interface Suggestion {
  /** What choosing it stores. */
  value: string
  label: string
  /** Tells it from others of the same name. */
  note?: string
  icon?: LucideIcon
}

export interface Found {
  suggestions: Suggestion[]
  /** Whether typing more would bring others. */
  hasMore: boolean
}

export interface Source {
  /** Names what is searched, for the cache. */
  key: unknown[]
  find: (search: string, signal?: AbortSignal) => Promise<Found>
}

export const SUGGESTIONS = 20
const PAUSE_MS = 80

/** Searches when the typing pauses, and shows the last answer until the next is there. */
export function useSuggestions({ key, find }: Source, typed: string, enabled: boolean) {
  const wanted = typed.trim()
  const search = useAfterPause(wanted, PAUSE_MS)
  const { data, error, isPlaceholderData } = useQuery({
    queryKey: ['suggestions', ...key, search],
    queryFn: ({ signal }) => find(search, signal),
    placeholderData: keepPreviousData,
    enabled,
  })
  const isCurrent = data !== undefined && search === wanted && !isPlaceholderData
  return { suggestions: data?.suggestions ?? [], hasMore: data?.hasMore, error, isCurrent }
}
