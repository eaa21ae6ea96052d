import type { Json, JsonObject } from '../../schemas/json'
import type { ListedTheme, Listing } from '../../schemas/theme'
import { apiUrl, path } from '../api'
import { isObject, plainTextOf } from '../fields/values'
import { belowSite } from '../place'

export interface Release {
  version: string
  date?: string
  changes: string[]
  isBreaking: boolean
  needsMigration: boolean
}

/** What a theme or a listing says of itself. Nothing has checked it, so any key may hold anything. */
export interface About {
  title: string
  description?: string
  version?: string
  author?: string
  /** Only ever an HTTP or HTTPS URL. */
  authorUrl?: string
  license?: string
  tags: string[]
  features: string[]
  /** Newest first. */
  releases: Release[]
  screenshot?: string
}

const textOf = (value: Json | undefined) => plainTextOf(value).trim() || undefined

export const textsOf = (value: Json | undefined) => [
  ...new Set([value].flat().flatMap((item) => textOf(item) ?? [])),
]

const objectOf = (value: Json | undefined): JsonObject => (isObject(value) ? value : {})

export const compareVersions = (one: string, other: string): number =>
  one.localeCompare(other, 'en', { numeric: true })

function releasesOf(info: JsonObject): Release[] {
  const [changelog, releases] = [objectOf(info.changelog), objectOf(info.releases)]
  const versions = Object.keys({ ...changelog, ...releases }).sort(compareVersions)
  return versions.reverse().map((version) => {
    const { date, highlights, breakingChanges, migrationRequired } = objectOf(releases[version])
    return {
      version,
      date: textOf(date),
      changes: textsOf([...textsOf(highlights), ...textsOf(changelog[version])]),
      isBreaking: breakingChanges === true,
      needsMigration: migrationRequired === true,
    }
  })
}

function read(info: JsonObject, name: string): About {
  const authorUrl = textOf(info.authorUrl) ?? ''
  return {
    title: textOf(info.title) ?? name,
    description: textOf(info.description),
    version: textOf(info.version),
    author: textOf(info.author),
    authorUrl: /^https?:\/\//i.test(authorUrl) ? authorUrl : undefined,
    license: textOf(info.license),
    tags: textsOf(info.tags),
    features: textsOf(info.features),
    releases: releasesOf(info),
  }
}

export function aboutTheme({ name, info, screenshot }: ListedTheme): About {
  const about = read(info, name)
  if (screenshot === undefined) return about
  const file = [name, ...screenshot.split('/')].map(encodeURIComponent).join('/')
  // The version makes the browser ask again after an update.
  return {
    ...about,
    screenshot: belowSite(`/content/themes/${file}${path`?v=${about.version ?? ''}`}`),
  }
}

export function aboutListing(listing: Listing): About {
  const { marketplaceName, screenshotUrl } = listing
  const route = path`/themes/marketplace/screenshot/${marketplaceName}`
  return { ...read(listing, marketplaceName), screenshot: textOf(screenshotUrl) && apiUrl(route) }
}

/** As the server matches them: by name, or else by title, ignoring case. */
export function themeFor(listing: Listing, themes: ListedTheme[]): ListedTheme | undefined {
  const isSame = (one?: string, other?: string) => one && one.toLowerCase() === other?.toLowerCase()
  return (
    themes.find(({ name }) => isSame(name, listing.marketplaceName)) ??
    themes.find(({ info }) => isSame(textOf(info.title), textOf(listing.title)))
  )
}
