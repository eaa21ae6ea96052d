import type { JsonObject } from '../../schemas/json.js'
import { isTimezone } from '../dates/index.js'
import { isJsonObject, withKeysSpelt } from '../json.js'
import type { FieldProblem } from '../schema-faults.js'
import type { JsonFileFormat } from '../source/json-file.js'

/** Settings are free-form and may hold anything, so only these reach the content API. */
const PUBLIC_KEYS = [
  'siteTitle',
  'siteDescription',
  'siteUrl',
  'siteLogo',
  'siteIcon',
  'postsPerPage',
  'timezone',
  'rssSiteLanguage',
  'rssCopyright',
]

/** Those that Aerie acts on, which a file may have in any letter case. */
const KNOWN_KEYS = [
  ...PUBLIC_KEYS,
  ...['defaultStatus', 'activeTheme', 'previewUrl', 'headerCode', 'footerCode'],
  ...['staticOutputDir', 'staticCleanUrls'],
]

export const SETTINGS_FILE: JsonFileFormat<JsonObject> = {
  path: 'settings.json',
  fallback: {
    siteTitle: 'My site',
    siteDescription: 'A site made with Aerie',
    postsPerPage: 10,
    activeTheme: 'default',
    footerCode: 'Made with Aerie',
  },
  accept: (json) => (isJsonObject(json) ? withKeysSpelt(json, KNOWN_KEYS) : undefined),
  expected: 'one JSON object',
}

export function publicSettings(settings: JsonObject): JsonObject {
  const shown = Object.entries(settings).filter(([key]) => PUBLIC_KEYS.includes(key))
  return { ...Object.fromEntries(shown), postsPerPage: postsPerPage(settings) }
}

/** A setting as text, or undefined if it is absent or blank. */
export function textSetting(settings: JsonObject, key: string): string | undefined {
  const value = settings[key]
  return (typeof value === 'string' && value.trim()) || undefined
}

/** Aether's form stores the number as text. */
export function postsPerPage(settings: JsonObject): number {
  const size = Math.floor(Number(settings.postsPerPage))
  return size >= 1 ? Math.min(size, 100) : 10
}

/** The settings that decide how a document's file is read. */
export interface ReadingSettings {
  timezone: string
  defaultStatus: 'draft' | 'published'
}

export function readingSettings(settings: JsonObject): ReadingSettings {
  const wrong = findWrongSettings(settings).map(({ field }) => field)
  const status = textSetting(settings, 'defaultStatus')?.toLowerCase()
  return {
    timezone: wrong.includes('timezone') ? 'UTC' : (textSetting(settings, 'timezone') ?? 'UTC'),
    defaultStatus: wrong.includes('defaultStatus') || status === 'draft' ? 'draft' : 'published',
  }
}

export function findWrongSettings(settings: JsonObject): FieldProblem[] {
  const rules = [
    { field: 'timezone', accepts: isTimezone, wanted: 'a zone name such as Europe/Lisbon' },
    {
      field: 'defaultStatus',
      accepts: (text: string) => /^(draft|published)$/i.test(text),
      wanted: 'draft or published',
    },
  ]
  return rules.flatMap(({ field, accepts, wanted }) => {
    const value = settings[field] ?? ''
    if (typeof value === 'string' && (value.trim() === '' || accepts(value.trim()))) return []
    return [{ field, message: `${field} must be ${wanted}, not ${JSON.stringify(value)}.` }]
  })
}
