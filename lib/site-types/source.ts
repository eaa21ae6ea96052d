import type { Fields } from '../../schemas/collection.js'
import type { Collection } from '../collections.js'
import { fieldsOf } from '../fields/walk.js'
import { COMMON_FIELDS, COMMON_FILTERS, MEDIA, PAGE_FIELDS } from './common.js'
import { filterMembers, itemMembers, referenceMembers, renderedMembers } from './fields.js'
import { docComment, literal, type Member, objectOf, unionOf } from './syntax.js'

/** Tells a file that may be replaced from one that someone wrote. */
export const HEADER = '// Written by `aerie types`.'

/** A TypeScript module that imports nothing. Its `Site` fits `SiteTypes` of the client. */
export function siteTypesSource(collections: Collection[]): string {
  const described = withTypeNames(collections).map(describe)
  const site = objectOf(described.map(({ entry }) => entry))
  const blocks = [
    `${HEADER} Change content/collections and run it again.`,
    `/** The collections by name, for \`createClient<Site>()\`. */\nexport interface Site ${site}`,
    ...described.map(({ declaration }) => declaration),
    `export interface Media ${objectOf(MEDIA)}`,
    `export interface CommonFields ${objectOf(COMMON_FIELDS)}`,
    `export interface CommonFilters ${objectOf(COMMON_FILTERS)}`,
  ]
  return `${blocks.join('\n\n')}\n`
}

type Named = Collection & { typeName: string }

/** `team-members` has `TeamMembersItem`. The ending keeps `date` and `site` off names in use. */
function withTypeNames(collections: Collection[]): Named[] {
  const uses = new Map<string, number>()
  return collections.map((collection) => {
    const words = collection.name.split(/[-_]/)
    const stem = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('')
    const count = (uses.get(stem) ?? 0) + 1
    uses.set(stem, count)
    return { ...collection, typeName: `${stem}Item${count > 1 ? count : ''}` }
  })
}

function describe(collection: Named): { entry: Member; declaration: string } {
  const { name, typeName, label, kind, url } = collection
  const rendered = renderedMembers(collection.fields)
  const declared = asSent(collection.fields, rendered)
  const builtIn = kind === 'page' ? PAGE_FIELDS : []

  const fields = [
    { name: 'collection', type: literal(name) },
    { name: 'url', type: url === null ? 'null' : 'string' },
    ...builtIn,
    ...itemMembers(declared),
  ]
  const base = without('CommonFields', COMMON_FIELDS, declared)
  const declaration = `export interface ${typeName} extends ${base} ${objectOf(fields)}`

  const ownFilters = [
    ...builtIn.map(({ name, type }) => ({ name, type })),
    ...filterMembers(declared),
  ]
  const filters = without('CommonFilters', COMMON_FILTERS, declared)
  const types = objectOf([
    { name: 'item', type: typeName },
    { name: 'rendered', type: objectOf(rendered) },
    { name: 'references', type: objectOf(referenceMembers(fieldsOf(collection))) },
    { name: 'filters', type: filters + (ownFilters.length ? ` & ${objectOf(ownFilters)}` : '') },
  ])
  return {
    entry: { name, type: types },
    declaration: [...docComment([label]), declaration].join('\n'),
  }
}

/** The declared fields, but for where Aerie sends something of its own under their names. */
function asSent(declared: Fields, rendered: Member[]): Fields {
  const entries = Object.entries(declared).filter(([key]) => !rendered.some(named(key)))
  const fields = Object.fromEntries(entries)
  const { title, tags, publishDate } = fields
  if (title) fields.title = { ...title, required: true }
  if (tags) fields.tags = { ...tags, required: true }
  if (publishDate) {
    // It is read before defaults are filled in, so a default leaves it null.
    const { label, description, required, default: fallback } = publishDate
    const isStated = required && fallback === undefined
    fields.publishDate = { type: 'date', label, description, required: isStated }
  }
  return fields
}

const named = (key: string) => (member: Member) => member.name === key

/** The type `base`, less what a collection declares anew. */
function without(base: string, members: Member[], declared: Fields): string {
  const isDeclared = (path: string) => Object.hasOwn(declared, path.split('.', 1).join())
  const replaced = members.map(({ name }) => name).filter(isDeclared)
  return replaced.length > 0 ? `Omit<${base}, ${unionOf(replaced)}>` : base
}
