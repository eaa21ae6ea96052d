import type { ItemQuery } from '../../schemas/content.js'
import type { Collection } from '../collections.js'
import { fieldsOf, leavesOf } from '../fields/walk.js'
import { invalidQuery, splitList } from '../query/parameters.js'

const BODY_FIELDS = { none: [], markdown: ['content'], html: ['html', 'headings'] }
type BodyForm = keyof typeof BODY_FIELDS
const BODY_FORMS = Object.keys(BODY_FIELDS) as BodyForm[]

/** Which parts of an item were asked for. */
export interface Shape {
  /** Undefined for all. */
  fields?: string[]
  hasMarkdown: boolean
  hasHtml: boolean
  /** The paths of reference fields. */
  included: string[]
}

/** `collections` are those that the items may be from. */
export function parseShape(
  query: ItemQuery,
  usualBody: BodyForm,
  collections: Collection[],
): Shape {
  const body = BODY_FORMS.find((form) => form === query.body)
  if (!body && query.body !== undefined)
    throw invalidQuery('body', 'must be none, markdown or html')
  const included = splitList(query.include ?? '')
  const isReference = (name: string) =>
    collections
      .flatMap((collection) => leavesOf(fieldsOf(collection)))
      .some(({ path, field }) => path === name && field.type === 'reference')
  const unknown = included.find((name) => !isReference(name))
  if (unknown) throw invalidQuery('include', `names "${unknown}", which is not a reference field`)

  // What `body` and `include` ask for need not be repeated in `fields`, nor the other way round.
  const named = splitList(query.fields ?? '')
  const asked: string[] = BODY_FIELDS[body ?? (named.length > 0 ? 'none' : usualBody)]
  const bodyFields = body ? asked : [...asked, ...named]
  const namesBody = named.some((field) => asked.includes(field))
  const wholly = included.filter((path) => !named.some((field) => field.startsWith(`${path}.`)))
  return {
    fields: named.length > 0 ? [...named, ...(namesBody ? [] : asked), ...wholly] : undefined,
    hasMarkdown: bodyFields.includes('content'),
    hasHtml: bodyFields.includes('html') || bodyFields.includes('headings'),
    included,
  }
}
