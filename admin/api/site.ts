import type { CollectionSummary } from '../../schemas/collection'
import type { JsonObject } from '../../schemas/json'
import type { Data } from './index'
import { useGet } from './query-client'

// The shell has loaded both of these before any screen shows. `refresh` renews them.
const KEPT = { staleTime: 30_000 }

export const useSettingsQuery = () => useGet<Data<JsonObject>>('/settings', {}, KEPT)
export const useCollectionsQuery = () => useGet<Data<CollectionSummary[]>>('/collections', {}, KEPT)

export const useSettings = (): JsonObject => useSettingsQuery().data?.data ?? {}
export const useCollections = (): CollectionSummary[] => useCollectionsQuery().data?.data ?? []

/** Asking `Intl` is slow, and every date on a screen asks. */
const knownZones = new Map<string, boolean>()

function isZone(timeZone: string): boolean {
  const isKnown = knownZones.get(timeZone) ?? canFormatIn(timeZone)
  knownZones.set(timeZone, isKnown)
  return isKnown
}

function canFormatIn(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat('en', { timeZone })
    return true
  } catch {
    return false
  }
}

/** The zone in which the site reads and shows dates. */
export function useTimezone(): string {
  const { timezone } = useSettings()
  return typeof timezone === 'string' && isZone(timezone.trim()) ? timezone.trim() : 'UTC'
}
