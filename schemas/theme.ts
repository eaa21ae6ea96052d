import { type Static, Type } from 'typebox'
import { describedAs, Open, Outlined } from './described.js'
import { Json, type JsonObject } from './json.js'
import { FormFile, type RouteNotes } from './notes.js'

const [text, texts] = [Type.String(), Type.Array(Type.String())]

const manifest = {
  title: text,
  description: text,
  version: text,
  author: text,
  authorUrl: text,
  license: text,
  screenshot: text,
  tags: texts,
  features: texts,
}

const Manifest = Outlined(() =>
  Open(manifest, { title: 'ThemeManifest', description: 'The whole theme.json, as it is written' }),
)

export const Theme = Type.Object(
  { name: Type.String(), path: Type.String(), info: Manifest },
  { title: 'Theme' },
)

/** The optional fields come with `includeDetails`. */
export const ListedTheme = Type.Object({
  ...Theme.properties,
  isActive: Type.Optional(Type.Boolean()),
  isInstalled: Type.Optional(
    Type.Boolean({ description: 'In `content/themes`, where it can be updated and deleted' }),
  ),
  screenshot: Type.Optional(Type.String({ description: 'Its path in the theme, if it is there' })),
})
export type ListedTheme = Static<typeof ListedTheme>

export const ThemeParams = Type.Object({ name: Type.String() })

/** A theme's theme.json, with what the marketplace adds to it. */
export type Listing = JsonObject & { marketplaceName: string }
export const Listing = Outlined<Listing>(() =>
  Open(
    {
      ...manifest,
      marketplaceName: text,
      lastUpdated: text,
      screenshotUrl: text,
      sourceRepo: text,
      downloadUrl: text,
    },
    { title: 'ThemeListing', required: ['marketplaceName'] },
  ),
)

export const MarketplaceFacts = Outlined(() =>
  Open({ generatedAt: text, totalThemes: Type.Integer(), error: text }),
)

export const ThemeChoice = describedAs(Json, () => Type.Object({ themeName: text }))

export const TAKES_PACKAGE: RouteNotes = { form: Type.Object({ theme: FormFile('A zip file') }) }

const OrNull = Type.Union([Type.String(), Type.Null()])

export const ThemeUpdate = Type.Object(
  {
    name: Type.String(),
    title: Type.String(),
    description: Type.String(),
    currentVersion: Type.String(),
    latestVersion: Type.String(),
    marketplaceName: Type.String(),
    changelog: Json,
    updateUrl: OrNull,
  },
  { title: 'ThemeUpdate' },
)
export type ThemeUpdate = Static<typeof ThemeUpdate>

export const VersionChanges = Type.Object(
  {
    version: Type.String(),
    changes: Type.Array(Type.String()),
    releaseDate: OrNull,
  },
  { title: 'VersionChanges' },
)

export const Changelog = Type.Object(
  {
    latestVersion: OrNull,
    installedVersion: OrNull,
    latestChanges: Type.Array(Type.String()),
    fullChangelog: Type.Array(VersionChanges),
    hasChanges: Type.Boolean(),
  },
  { title: 'Changelog' },
)

export const NoChangelog = Type.Object(
  {
    version: OrNull,
    changes: Type.Array(Type.String()),
    message: Type.String(),
  },
  { title: 'NoChangelog' },
)
