import { Type } from 'typebox'
import { Json, JsonObject } from './json.js'

export const Theme = Type.Object({ name: Type.String(), path: Type.String(), info: JsonObject })

export const ThemeParams = Type.Object({ name: Type.String() })

/** A theme's theme.json, with what the marketplace adds to it. */
export type Listing = JsonObject & { marketplaceName: string }
export const Listing = Type.Unsafe<Listing>({ type: 'object', additionalProperties: true })

const OrNull = Type.Union([Type.String(), Type.Null()])

export const ThemeUpdate = Type.Object({
  name: Type.String(),
  title: Type.String(),
  description: Type.String(),
  currentVersion: Type.String(),
  latestVersion: Type.String(),
  marketplaceName: Type.String(),
  changelog: Json,
  updateUrl: OrNull,
})

export const VersionChanges = Type.Object({
  version: Type.String(),
  changes: Type.Array(Type.String()),
  releaseDate: OrNull,
})

export const Changelog = Type.Object({
  latestVersion: OrNull,
  installedVersion: OrNull,
  latestChanges: Type.Array(Type.String()),
  fullChangelog: Type.Array(VersionChanges),
  hasChanges: Type.Boolean(),
})

export const NoChangelog = Type.Object({
  version: OrNull,
  changes: Type.Array(Type.String()),
  message: Type.String(),
})
