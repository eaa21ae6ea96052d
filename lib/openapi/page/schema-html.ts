import { nameIn } from '../components.js'
import type { Schema } from '../types.js'
import { type Html, joined, markup, prose } from './html.js'

const RULES = {
  minimum: 'at least',
  maximum: 'at most',
  minLength: 'shortest:',
  maxLength: 'longest:',
  minItems: 'fewest items:',
  maxItems: 'most items:',
  pattern: 'pattern:',
  default: 'default:',
} satisfies Partial<Record<keyof Schema, string>>

export const choicesOf = ({ anyOf, oneOf, allOf }: Schema) => anyOf ?? oneOf ?? allOf ?? []

/** A schema's type in one line, in which components are links. */
export function typeOf(schema: Schema): Html {
  const { $ref, items, additionalProperties: values } = schema
  if ($ref) return markup`<a href="#schema-${nameIn($ref)}">${nameIn($ref)}</a>`
  const literals = schema.const === undefined ? schema.enum : [schema.const]
  if (literals) return markup`${literals.map((value) => JSON.stringify(value)).join(' | ')}`
  const choices = choicesOf(schema)
  if (choices.length > 0) return joined(choices.map(typeOf), schema.allOf ? ' & ' : ' | ')
  if (items) {
    const isSeveral = (items.enum ?? choicesOf(items)).length > 1
    return isSeveral ? markup`(${typeOf(items)})[]` : markup`${typeOf(items)}[]`
  }
  if (typeof values === 'object' && !schema.properties) return markup`map of ${typeOf(values)}`
  if (schema.format === 'binary') return markup`file`
  return markup`${schema.format ?? [schema.type ?? 'any'].flat().join(' | ')}`
}

/** The schema, and those that it is a choice or a list of. */
function partsOf(schema: Schema): Schema[] {
  return [schema, ...[...choicesOf(schema), schema.items ?? []].flat().flatMap(partsOf)]
}

interface Row {
  name: string
  schema: Schema
  description?: string
  remark?: string
}

export function rowOf({ name, schema, description, remark }: Row): Html {
  const parts = partsOf(schema)
  const text = description ?? parts.find((part) => part.description)?.description
  const rules = parts.flatMap((part) =>
    Object.entries(RULES).flatMap(([key, words]) => {
      const value = part[key as keyof typeof RULES]
      if (value === undefined) return []
      return markup`${words} <code>${typeof value === 'string' ? value : JSON.stringify(value)}</code>`
    }),
  )
  return markup`<li><p><b>${name}</b> <span class="type">${typeOf(schema)}</span>${[
    remark && markup` <i>${remark}</i>`,
  ]}</p>${[
    text && markup`<p class="note">${prose(text)}</p>`,
    rules.length > 0 && markup`<p class="note">${joined(rules, ', ')}</p>`,
    fieldsOf(schema),
  ]}</li>`
}

/** The properties that a schema spells out. Those of a component are a link away. */
export function fieldsOf(schema: Schema): Html | undefined {
  const rows = partsOf(schema).flatMap(({ properties = {}, required = [] }) =>
    Object.entries(properties).map(([name, each]) =>
      rowOf({ name, schema: each, remark: required.includes(name) ? 'required' : undefined }),
    ),
  )
  return rows.length > 0 ? markup`<ul class="fields">${rows}</ul>` : undefined
}
