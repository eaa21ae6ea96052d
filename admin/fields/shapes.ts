import type { Field, FieldType } from '../../schemas/collection'
import type { Json } from '../../schemas/json'
import { isAbsent, isObject } from './values'

export const EXPECTED: Record<FieldType, string> = {
  text: 'text',
  markdown: 'text',
  number: 'a number',
  boolean: 'true or false',
  date: 'a date',
  select: 'one option',
  media: 'one file',
  reference: 'one id',
  list: 'a list',
  object: 'a group of fields',
}

/** Whether the field's control can show this value without hiding any of it. */
export function fits(value: Json | undefined, { type, of }: Field): boolean {
  if (isAbsent(value) || value === '') return true
  if (type === 'list') return Array.isArray(value) || (of?.type === 'object') === isObject(value)
  if (type === 'object') return isObject(value)
  if (type === 'boolean') return typeof value === 'boolean'
  if (type === 'media') return !Array.isArray(value)
  return typeof value !== 'object'
}
