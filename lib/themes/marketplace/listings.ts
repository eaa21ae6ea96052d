import type { Json } from '../../../schemas/json.js'
import type { Listing } from '../../../schemas/theme.js'
import { isJsonObject } from '../../json.js'
import { textIn, type Theme, titleOf } from '../theme.js'

export interface ListingQuery {
  search?: string
  category?: string
  sort?: string
}

const lower = (text = '') => text.toLowerCase()

const textsIn = (value: Json | undefined): string[] =>
  Array.isArray(value) ? value.filter((item) => typeof item === 'string') : []

export const tagsOf = (listing: Listing): string[] => textsIn(listing.tags)

/** By number, part by part. A part that is missing or no number counts as zero. */
export function compareVersions(a = '', b = ''): number {
  const partsOf = (version: string) =>
    version.split('.').map((part) => Number(/\d+/.exec(part)?.[0] ?? 0))
  const [left, right] = [partsOf(a), partsOf(b)]
  for (let at = 0; at < Math.max(left.length, right.length); at++) {
    const difference = (left[at] ?? 0) - (right[at] ?? 0)
    if (difference) return difference
  }
  return 0
}

const timeOf = (listing: Listing) => Date.parse(textIn(listing, 'lastUpdated') ?? '') || 0
const nameOf = (listing: Listing) => textIn(listing, 'title') ?? listing.marketplaceName

const ORDERS = new Map<string, (a: Listing, b: Listing) => number>([
  ['date', (a, b) => timeOf(b) - timeOf(a)],
  ['name', (a, b) => nameOf(a).localeCompare(nameOf(b), 'en')],
  ['version', (a, b) => compareVersions(textIn(b, 'version'), textIn(a, 'version'))],
])

export function queryListings(listings: Listing[], query: ListingQuery): Listing[] {
  const { search, category, sort = '' } = query
  const found = listings.filter((listing) => {
    const tags = tagsOf(listing).map(lower)
    const texts = ['title', 'description', 'author'].map((key) => lower(textIn(listing, key)))
    if (category && !tags.includes(lower(category))) return false
    return [...texts, ...tags].some((text) => text.includes(lower(search)))
  })
  const order = ORDERS.get(sort)
  return order ? found.sort(order) : found
}

function hasSameTitle({ info }: Theme, listing: Listing): boolean {
  const title = textIn(info, 'title')
  return title !== undefined && lower(title) === lower(textIn(listing, 'title'))
}

/** A match by name wins over one by title, here and in `themeFor`. */
export function listingFor(theme: Theme, listings: Listing[]): Listing | undefined {
  return (
    listings.find(({ marketplaceName }) => lower(marketplaceName) === lower(theme.name)) ??
    listings.find((listing) => hasSameTitle(theme, listing))
  )
}

export function themeFor(listing: Listing, themes: Theme[]): Theme | undefined {
  return (
    themes.find(({ name }) => lower(name) === lower(listing.marketplaceName)) ??
    themes.find((theme) => hasSameTitle(theme, listing))
  )
}

/** The listing's changelog, oldest first. Empty if it has none. */
export function changelogOf({ changelog, releases }: Listing) {
  function dateOf(version: string): string | null {
    const release = isJsonObject(releases) ? releases[version] : undefined
    return (isJsonObject(release) && textIn(release, 'date')) || null
  }
  return Object.entries(isJsonObject(changelog) ? changelog : {})
    .map(([version, list]) => ({ version, changes: textsIn(list), releaseDate: dateOf(version) }))
    .sort((a, b) => compareVersions(a.version, b.version))
}

/** What a listing offers over an installed theme, if it is newer. */
export function updateFor(theme: Theme, listing: Listing) {
  const { name, info } = theme
  const [currentVersion, latestVersion] = [textIn(info, 'version'), textIn(listing, 'version')]
  if (!currentVersion || !latestVersion) return undefined
  if (compareVersions(latestVersion, currentVersion) <= 0) return undefined
  return {
    name,
    title: titleOf(theme),
    description: textIn(listing, 'description') ?? textIn(info, 'description') ?? '',
    currentVersion,
    latestVersion,
    marketplaceName: listing.marketplaceName,
    changelog: listing.changelog ?? null,
    updateUrl: textIn(listing, 'sourceRepo') ?? null,
  }
}
