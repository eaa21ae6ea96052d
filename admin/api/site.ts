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

const knownZones = new Map<string, boolean>()

function isZone(timeZone: string): boolean {
  try {
    if (!knownZones.has(timeZone)) new Intl.DateTimeFormat('en', { timeZone })
    knownZones.set(timeZone, knownZones.get(timeZone) ?? true)
  } catch {
    knownZones.set(timeZone, false)
  }
  return knownZones.get(timeZone) === true
}

/** The zone in which the site reads and shows dates. */
export function useTimezone(): string {
  const { timezone } = useSettings()
  return typeof timezone === 'string' && isZone(timezone.trim()) ? timezone.trim() : 'UTC'
}
