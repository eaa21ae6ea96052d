import { Later } from './later.js'
import { Marked, type Text } from './marked.js'

export interface Fields {
  readonly [key: string]: unknown
}

/** What is inside may be the host's, and is read through the `Store`. */
export type Container = Fields | readonly unknown[]
export type Scalar = undefined | null | boolean | number | Text
export type Value = Scalar | Container

export function isContainer(value: Value): value is Container {
  return typeof value === 'object' && value !== null && !(value instanceof Marked)
}

export function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value)
}

/** What a template sees of something that the host supplied. */
export function admit(found: unknown): Value {
  if (typeof found === 'function' || typeof found === 'symbol') return undefined
  if (found instanceof Later) return admit(found.value)
  if (typeof found === 'bigint') return Number(found)
  return found instanceof Marked && found.text === '' ? '' : (found as Value)
}

/** An object without a prototype, on which every key is an ordinary one. */
export function emptyFields<Field = unknown>(): Record<string, Field> {
  return Object.create(null) as Record<string, Field>
}

export function isForbiddenKey(key: string): boolean {
  return key === '__proto__' || key === 'constructor' || key === 'prototype'
}

export function forbiddenKeyReason(key: string): string {
  return `"${key}" cannot be used as a name or a key.`
}

/** For error messages: "a string", "an array". */
export function describe(value: Value): string {
  if (value === undefined || value === null) return String(value)
  if (value instanceof Marked) return 'a string'
  if (isContainer(value)) return isList(value) ? 'an array' : 'an object'
  return `a ${typeof value}`
}
