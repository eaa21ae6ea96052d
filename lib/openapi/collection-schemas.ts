import { type TSchema, Type } from 'typebox'
import { Item, ITEM_FIELDS, ITEM_OPTIONS } from '../../schemas/content.js'
import { Open } from '../../schemas/described.js'
import {
  changesShape,
  Doc,
  DOC_FIELDS,
  listingShape,
  newDocumentShape,
} from '../../schemas/document.js'
import { FrontMatter, STATED_FIELDS, STORED_FIELDS } from '../../schemas/front-matter.js'
import type { Collection } from '../collections.js'
import { fieldsOf, isPrivatePath, leavesOf } from '../fields/walk.js'
import { DATE_FIELDS, OPERATORS } from '../query/query.js'
import type { StandIns } from './components.js'
import { requiredOf, schemasOf } from './field-schemas.js'

/** What a collection adds to the names of operations and schemas. No two names give the same. */
export function suffixOf({ name }: Collection): string {
  return `In${name.replace(/(?:^|-)([a-z])/g, (_match, letter: string) => letter.toUpperCase())}`
}

/** The loose `Item` promises no type for a key that `include` or a declaration may reshape. */
export function siteStandIns(collections: Collection[]): StandIns {
  const reshaped = collections.flatMap((collection) =>
    Object.entries(fieldsOf(collection))
      .filter(([, { type, of }]) => type === 'reference' || (of && of.type !== 'text'))
      .map(([name]) => name),
  )
  if (collections.some(({ fields }) => fields.category?.of)) reshaped.push('category')
  const certain = Object.entries(ITEM_FIELDS).filter(([name]) => !reshaped.includes(name))
  return new Map([['Item', Open(Object.fromEntries(certain), ITEM_OPTIONS)]])
}

/** The known fields less those of the page tree, unless the collection is the pages. */
function fitting(known: Record<string, TSchema>, { kind }: Collection): Record<string, TSchema> {
  const { pageType, parentPage, ...others } = known
  return kind === 'page' ? known : others
}

const KEEPS_RULES = 'whose file keeps to its declaration'

function itemOf(collection: Collection): TSchema {
  const { name, fields } = collection
  const rendered = Object.entries(fields)
    .filter(([key, { type }]) => type === 'markdown' && !isPrivatePath(key))
    .map(([key]) => [`${key}Html`, Type.String({ description: 'Wherever the body gives `html`' })])
  const properties = {
    ...fitting(ITEM_FIELDS, collection),
    ...schemasOf(fieldsOf(collection), 'public'),
    ...(Object.fromEntries(rendered) as Record<string, TSchema>),
    collection: Type.Literal(name),
  }
  const always = ['id', 'collection', 'slug', 'url', 'title', 'tags', 'readingTime']
  return Open(properties, {
    title: `Item${suffixOf(collection)}`,
    description: `A whole item of \`${name}\`, ${KEEPS_RULES}.`,
    required: [...new Set([...always, ...requiredOf(fields, false)])],
  })
}

/**
 * A collection's own schemas, for those that fit any. A file that breaks a rule is still served,
 * so an answer is the declared shape or else the loose one.
 */
export function collectionStandIns(collection: Collection): StandIns {
  const [suffix, fields] = [suffixOf(collection), fieldsOf(collection)]
  const stored = schemasOf(fields, 'stored')
  const declared = (title: string, known: Record<string, TSchema>) =>
    Open(
      { ...fitting(known, collection), ...stored },
      {
        title: title + suffix,
        description: `Of a document in \`${collection.name}\`, ${KEEPS_RULES}.`,
        required: [...new Set(['id', 'slug', 'title', ...requiredOf(fields, false)])],
      },
    )
  const frontMatter = Type.Union([declared('FrontMatter', STORED_FIELDS), FrontMatter])
  const stated = fitting(STATED_FIELDS, collection)
  const [sent, needed] = [schemasOf(fields, 'new'), requiredOf(fields, true)]
  return new Map<string, object>([
    ['Item', Type.Union([itemOf(collection), Item])],
    ['Document', Type.Union([declared('Document', DOC_FIELDS), Doc])],
    ['ListedDocument', listingShape(suffix, frontMatter)],
    ['NewDocument', newDocumentShape(`NewDocument${suffix}`, { ...stated, ...sent }, needed)],
    ['DocumentChanges', changesShape(`DocumentChanges${suffix}`, { ...stated, ...stored }, needed)],
  ])
}

const Value = Type.Union([Type.String(), Type.Number(), Type.Boolean()])

const OPERANDS: Record<string, TSchema> = {
  ...Object.fromEntries(OPERATORS.map((operator) => [operator, Value])),
  in: Type.String({
    description: 'Values separated by commas. Or repeat `[in][]`, with one value each',
  }),
  contains: Type.String({ description: 'Part of the text, in any case' }),
  exists: Type.Boolean(),
}

const Condition = Type.Union([...Value.anyOf, Open(OPERANDS, { additionalProperties: false })], {
  title: 'Condition',
  description: 'A value to equal, or operators with their values. A list matches by any item.',
})

const USUAL_FILTERS = ['id', 'slug', 'title', 'author', 'category', 'tags', ...DATE_FIELDS]

export function filtersOf(collection: Collection | undefined): TSchema {
  const declared = leavesOf(collection?.fields ?? {}).map(({ path }) => path)
  const paths = [...USUAL_FILTERS, ...declared].filter((path) => !isPrivatePath(path))
  return Open(Object.fromEntries(paths.map((path) => [path, Condition])), {
    title: `Filters${collection ? suffixOf(collection) : ''}`,
    additionalProperties: Condition,
  })
}
