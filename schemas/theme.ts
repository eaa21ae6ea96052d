import { Type } from 'typebox'
import { JsonObject } from './json.js'

export const Theme = Type.Object({ name: Type.String(), path: Type.String(), info: JsonObject })

export const ThemeParams = Type.Object({ name: Type.String() })

/** A theme's theme.json, with what the marketplace adds to it. */
export type Listing = JsonObject & { marketplaceName: string }
export const Listing = Type.Unsafe<Listing>({ type: 'object', additionalProperties: true })
