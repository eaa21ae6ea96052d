import { createHash } from 'node:crypto'
import type { Json, JsonObject } from '../schemas/json.js'

export type TermKind = 'category' | 'tag'

/** The front matter field that holds each kind of term. */
export const TERM_FIELDS = { category: 'category', tag: 'tags' } as const

/** The names in a field that is a list or comma-separated text. */
export function splitNames(value: Json | undefined): string[] {
  const items = typeof value === 'string' ? value.split(',') : Array.isArray(value) ? value : []
  return items.map((item) => (typeof item === 'string' ? item.trim() : '')).filter(Boolean)
}

export function termNames(fields: JsonObject, kind: TermKind): string[] {
  return splitNames(fields[TERM_FIELDS[kind]])
}

/** Names with the same key are one term: they differ only in case, or in spaces against hyphens. */
export function termKey(name: string): string {
  return name
    .normalize('NFC')
    .toLowerCase()
    .trim()
    .replace(/[\s\0-]+/g, '-')
}

/** A term's slug for as long as no other term wants the same. */
export function baseSlug(key: string): string {
  const keeping = (unwanted: RegExp) =>
    key.replaceAll('&', '-and-').replace(unwanted, '').replace(/-+/g, '-')
  const ascii = keeping(/[^a-z0-9_-]/g)
  if (/[a-z0-9]/.test(ascii)) return ascii
  const anyScript = keeping(/[^\p{L}\p{M}\p{N}_-]/gu)
  return /[\p{L}\p{N}]/u.test(anyScript) ? anyScript : ''
}

/** `C` keeps `c`, while `C++` and `C#`, which lost characters, each get a suffix of their own. */
export function termSlug(name: string, isContested: boolean): string {
  const key = termKey(name)
  const base = baseSlug(key)
  if (base !== '' && (base === key || !isContested)) return base
  const suffix = createHash('sha256').update(name.toLowerCase()).digest('hex').slice(0, 6)
  return base === '' ? suffix : `${base}-${suffix}`
}

/** What the `baseSlug` of a term can be, if it is found under this name or slug. */
export function slugsBehind(nameOrSlug: string): string[] {
  const key = termKey(nameOrSlug)
  const withoutSuffix = key.replace(/-?[0-9a-f]{6}$/, '')
  return withoutSuffix === key ? [key] : [key, withoutSuffix]
}

export const termAddress = (kind: TermKind, slug: string): string => `/${kind}/${slug}`
