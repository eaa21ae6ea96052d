// What a file itself says, before anything is derived.
import type { Json, JsonObject } from '../../schemas/json.js'
import { type Entry, type KnownKey, knownKey, repeatedKey, roleAt } from '../front-matter/index.js'
import { isJsonObject, isSameJson } from '../json.js'
import { flagOf } from '../text/flags.js'

/** The keys that other generators use for Aerie's fields. */
export const STAND_INS = {
  publishDate: ['date'],
  updatedAt: ['lastmod'],
  seoDescription: ['description'],
  category: ['categories'],
  status: ['draft', 'published'],
} as const satisfies Partial<Record<KnownKey, KnownKey[]>>

export const DATE_FIELDS = ['publishDate', 'createdAt', 'updatedAt'] as const
export type DateField = (typeof DATE_FIELDS)[number]

const STAND_IN_KEYS: ReadonlySet<string> = new Set(Object.values(STAND_INS).flat())

/** Entries by name: Aerie's spelling for a known key, the file's for any other. */
export type Stated = ReadonlyMap<string, Entry>

export function nameOfKey(key: string): string {
  return knownKey(key) ?? key
}

export function isStandIn(name: string): boolean {
  return STAND_IN_KEYS.has(name)
}

export function standInsOf(name: string): readonly KnownKey[] {
  return Object.hasOwn(STAND_INS, name) ? STAND_INS[name as keyof typeof STAND_INS] : []
}

/** The stand-ins that a file has for a field. `published: 2024-01-02` is not one for the status. */
export function standInsIn(stated: Stated, name: string): KnownKey[] {
  return standInsOf(name).filter((key) =>
    key === 'published' ? flagOf(stated.get(key)?.value) !== undefined : stated.has(key),
  )
}

/** The field that a key gives: itself, unless it is a stand-in. */
export function fieldOfKey(key: string): string {
  const name = nameOfKey(key)
  return Object.keys(STAND_INS).find((field) => standInsOf(field).some((it) => it === name)) ?? name
}

export function isDateField(name: string): name is DateField {
  return (DATE_FIELDS as readonly string[]).includes(name)
}

export function statedIn(entries: Entry[]): Stated {
  const stated = new Map<string, Entry>()
  for (const entry of entries) {
    const name = nameOfKey(entry.key)
    const earlier = stated.get(name)
    if (!earlier) stated.set(name, entry)
    else if (!isSameJson(earlier.value, entry.value)) throw repeatedKey(name, entry.start)
  }
  return stated
}

/** A value in the type that Aerie's field of this name has; undefined if it holds nothing. */
export function shape(name: KnownKey, value: Json): Json | undefined {
  const role = roleAt([name], 'typed')
  if (role === 'any') return value ?? undefined
  if (role !== 'list' || (name === 'category' && !Array.isArray(value))) return textOf(value)
  if (name === 'aliases' && typeof value === 'string') return value === '' ? [] : [value]
  return listOf(value)
}

/** Several authors are joined, and one given as a map goes by its name. */
export function textOf(value: Json | undefined): string | undefined {
  if (value === null || value === undefined) return undefined
  if (Array.isArray(value)) return value.length === 0 ? undefined : listOf(value).join(', ')
  if (!isJsonObject(value)) return String(value)
  const key = nameKeyOf(value)
  return key && textOf(value[key])
}

/** The key that a map goes by. */
export function nameKeyOf(map: JsonObject): string | undefined {
  return ['name', 'display_name', 'title'].find((key) => (map[key] ?? null) !== null)
}

export function listOf(value: Json): string[] {
  if (Array.isArray(value)) {
    return value.flatMap((item) => (Array.isArray(item) ? listOf(item) : (textOf(item) ?? [])))
  }
  const items = textOf(value)?.split(',') ?? []
  // Without brackets around them, the quotes of `"a", "b"` reach this point as text.
  return items
    .map((item) => item.trim().replace(/^(["'])(.*)\1$/, '$2'))
    .filter((item) => item !== '')
}

/** Whether the value of `draft` or `published` makes a draft; undefined if it is no flag. */
export function flagsDraft(name: string, value: Json | undefined): boolean | undefined {
  const flag = flagOf(value)
  return flag === undefined ? undefined : flag === (name === 'draft')
}
