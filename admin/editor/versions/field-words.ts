import type { CollectionSummary } from '../../../schemas/collection'
import type { Json } from '../../../schemas/json'
import { labelOf as labelOfField } from '../../fields/wording'

const LABELS = new Map([
  ['content', 'Text'],
  ['seoDescription', 'SEO description'],
  ['parentPage', 'Parent'],
  ['aliases', 'Former addresses'],
])

/** What a person calls a field: `publishDate` is "Publish date". */
export function labelOf({ fields }: CollectionSummary, key: string): string {
  const declared = Object.hasOwn(fields, key) ? fields[key]?.label : undefined
  return labelOfField(key, { label: declared ?? LABELS.get(key) })
}

/** Any value as text that can be compared line by line. */
export function wordsOf(value: Json): string {
  if (value === null) return ''
  if (typeof value !== 'object') return String(value)
  if (!Array.isArray(value)) {
    return Object.entries(value)
      .map(([key, each]) => `${key}: ${wordsOf(each)}`)
      .join('\n')
  }
  return value.map(wordsOf).join(value.every((each) => typeof each !== 'object') ? ', ' : '\n\n')
}
