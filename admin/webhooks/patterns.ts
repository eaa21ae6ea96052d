import { FAMILIES, familyOf, nameOf } from '../audit/event-names'

/** What `*` stands for. */
const CONTENT = ['document', 'media', 'settings', 'menu']

/** The types that a webhook's `events` name. */
export function typesIn(patterns: string[]): string[] {
  const types = patterns.flatMap((pattern) => {
    if (!pattern.endsWith('*')) return pattern
    const names = pattern === '*' ? CONTENT : [familyOf(pattern)?.name]
    return FAMILIES.filter(({ name }) => names.includes(name)).flatMap(({ types }) => types)
  })
  return [...new Set(types)]
}

/** A family that is chosen whole is named as one, and so gains the types that it gains. */
export function patternsFor(chosen: string[]): string[] {
  return FAMILIES.flatMap(({ name, types }) => {
    const some = types.filter((type) => chosen.includes(type))
    return some.length === types.length ? `${name}.*` : some
  })
}

export function describePattern(pattern: string): string {
  if (pattern === '*') return 'Content changes'
  return pattern.endsWith('.*') ? (familyOf(pattern)?.label ?? pattern) : nameOf(pattern)
}
