// What theme.json must hold for a package to be installed. Clients match these messages.
import type { Json, JsonObject } from '../../schemas/json.js'
import { isJsonObject } from '../json.js'

type Rule = (value: Json | undefined, field: string) => string[]

const LICENSE = 'GPL-3.0-or-later'
const SCREENSHOT_TYPES = ['jpg', 'jpeg', 'png', 'webp', 'avif', 'svg']
const RELEASE_TYPES = ['major', 'minor', 'patch']

const REQUIRED_FIELDS = [
  'title',
  'description',
  'version',
  'author',
  'tags',
  'license',
  'features',
  'screenshot',
]

const isText = (value: unknown): value is string => typeof value === 'string'
const isVersion = (value: unknown) => isText(value) && /^\d+\.\d+\.\d+$/.test(value)

function isDay(value: unknown): boolean {
  if (!isText(value) || !/^\d{4}-\d\d-\d\d$/.test(value)) return false
  // Date turns 30 February into a day of March.
  const date = new Date(value)
  return !Number.isNaN(date.getTime()) && date.toISOString().startsWith(value)
}

const must =
  (wanted: string, accepts: (value: unknown) => boolean): Rule =>
  (value, field) =>
    accepts(value) ? [] : [`${field} must be ${wanted}.`]

const filledText = must('a non-empty string', (value) => isText(value) && value.trim() !== '')
const flag = must('true or false', (value) => typeof value === 'boolean')

const textList: Rule = (value, field) => {
  if (!Array.isArray(value)) return [`${field} must be an array.`]
  return value.every(isText) ? [] : [`${field} array must contain only strings.`]
}

const blankOr =
  (check: (text: string, field: string) => string[]): Rule =>
  (value, field) => {
    if (!isText(value)) return [`${field} must be a string.`]
    return value.trim() === '' ? [] : check(value, field)
  }

const httpsUrl = blankOr((text, field) => {
  if (!text.startsWith('https://')) return [`${field} must start with 'https://'.`]
  return URL.canParse(text) ? [] : [`${field} must be a valid HTTPS URL.`]
})

const screenshot = blankOr((text, field) => {
  const [, type = ''] = /^[^/\\\p{Cc}]+\.(\w+)$/u.exec(text) ?? []
  if (SCREENSHOT_TYPES.includes(type.toLowerCase())) return []
  const examples = SCREENSHOT_TYPES.map((known) => `screenshot.${known}`)
  return [`${field} must be one of: ${examples.join(', ')}.`]
})

const byVersion =
  (entry: Rule): Rule =>
  (value, field) => {
    if (!isJsonObject(value)) return [`${field} must be an object whose keys are versions.`]
    return Object.entries(value).flatMap(([version, held]) => [
      ...(isVersion(version) ? [] : [`${field} key "${version}" must be in X.Y.Z format.`]),
      ...entry(held, `${field}["${version}"]`),
    ])
  }

const RELEASE_RULES: Record<string, Rule> = {
  date: must('a date in YYYY-MM-DD format', isDay),
  type: must("'major', 'minor' or 'patch'", (type) => isText(type) && RELEASE_TYPES.includes(type)),
  highlights: textList,
  breakingChanges: flag,
  migrationRequired: flag,
}

const release: Rule = (value, field) => {
  if (!isJsonObject(value)) return [`${field} must be an object.`]
  return Object.entries(RELEASE_RULES).flatMap(([key, rule]) => rule(value[key], `${field}.${key}`))
}

const RULES: Record<string, Rule> = {
  title: filledText,
  description: filledText,
  version: must('in X.Y.Z format where X, Y, Z are numbers', isVersion),
  author: filledText,
  authorUrl: httpsUrl,
  tags: textList,
  license: must(`'${LICENSE}'`, (value) => value === LICENSE),
  features: textList,
  screenshot,
  colors: textList,
  changelog: byVersion(textList),
  releases: byVersion(release),
}

/** Every broken rule. While a required field is missing, only the missing ones are reported. */
export function checkManifest(info: JsonObject): string[] {
  const missing = REQUIRED_FIELDS.filter((field) => info[field] === undefined)
  if (missing.length > 0) return missing.map((field) => `Missing required field: "${field}"`)
  return Object.entries(RULES).flatMap(([field, rule]) =>
    info[field] === undefined ? [] : rule(info[field], field),
  )
}
