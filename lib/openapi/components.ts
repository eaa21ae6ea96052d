import { isDeepStrictEqual } from 'node:util'
import { shapeOf } from '../../schemas/described.js'
import type { Schema } from './types.js'

const COMPONENTS = '#/components/schemas/'

const words = (text: string) => new Set(text.split(/\s+/))

// The keywords of JSON Schema 2020-12 by what they hold. Any other is left out, and so are
// identifiers, which would mean something else inside our file.
const HOLDS_SCHEMA = words(`items additionalProperties propertyNames contains not if then else`)
const HOLDS_LIST = words('anyOf oneOf allOf prefixItems')
const HOLDS_MAP = words('properties patternProperties')
const HOLDS_VALUE = words(`type title description format const enum default examples required
  deprecated readOnly writeOnly minimum maximum exclusiveMinimum exclusiveMaximum multipleOf
  minLength maxLength pattern minItems maxItems uniqueItems minProperties maxProperties
  contentMediaType contentEncoding x-required`)

type Source = Record<string, unknown>

/** Schemas that stand in for those with these titles. */
export type StandIns = ReadonlyMap<string, object>

export interface Surroundings {
  /** They do not reach into components, which are the same for every operation. */
  standIns?: StandIns
  sharedSchema?: (id: string) => unknown
}

interface Walk extends Surroundings {
  /** The schemas that this one is inside of, the outermost first. */
  above: Source[]
}

/** An instance of a class, such as another library's schema, is none. */
export function isPlainObject(value: unknown): value is Source {
  if (typeof value !== 'object' || value === null) return false
  return [Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null)
}

export const nameIn = (reference: string): string => reference.slice(COMPONENTS.length)

/** Turns routes' schemas into the description's, and gathers those that have a title. */
export class Components {
  readonly #byName = new Map<string, { source: Source; schema: Schema }>()

  /** `standIns` apply everywhere. */
  constructor(private readonly standIns: StandIns) {}

  get schemas(): Record<string, Schema> {
    const sorted = [...this.#byName].sort(([a], [b]) => (a < b ? -1 : 1))
    return Object.fromEntries(sorted.map(([name, { schema }]) => [name, schema]))
  }

  /** Whatever cannot be read as JSON Schema becomes "any value". */
  describe(source: unknown, surroundings: Surroundings = {}): Schema {
    return this.#describe(source, { ...surroundings, above: [] })
  }

  resolve(schema: Schema): Schema {
    return schema.$ref ? (this.#byName.get(nameIn(schema.$ref))?.schema ?? {}) : schema
  }

  #describe(given: unknown, walk: Walk): Schema {
    if (!isPlainObject(given)) return {}
    const shape = (shapeOf(given) ?? given) as Source
    const title = typeof shape.title === 'string' ? shape.title : ''
    const local = walk.standIns?.get(title)
    if (local) return this.#describe(local, { ...walk, standIns: undefined })

    const source = (this.standIns.get(title) ?? shape) as Source
    if (!/^[A-Z][\w-]*$/.test(title)) return this.#spellOut(source, walk)
    if (!this.#byName.has(title)) {
      // Known before it is spelt out, so that it can hold itself.
      const component = { source, schema: {} }
      this.#byName.set(title, component)
      component.schema = this.#spellOut(source, { ...walk, standIns: undefined })
    }
    const isSame = isDeepStrictEqual(this.#byName.get(title)?.source, source)
    return isSame ? { $ref: COMPONENTS + title } : this.#spellOut(source, walk)
  }

  #spellOut(source: Source, walk: Walk): Schema {
    if (walk.above.includes(source)) return {}
    const inner = { ...walk, above: [...walk.above, source] }
    const describe = (value: unknown) => this.#describe(value, inner)
    if (typeof source.$ref === 'string') return describe(follow(source.$ref, inner))

    const entries = Object.entries(source).flatMap(([key, value]): [string, unknown][] => {
      if (Array.isArray(value) && (HOLDS_LIST.has(key) || key === 'items')) {
        return [[key === 'items' ? 'prefixItems' : key, value.map(describe)]]
      }
      if (HOLDS_SCHEMA.has(key))
        return [[key, typeof value === 'boolean' ? value : describe(value)]]
      if (HOLDS_MAP.has(key) && isPlainObject(value)) {
        const described = Object.entries(value).map(([name, each]) => [name, describe(each)])
        return [[key, Object.fromEntries(described)]]
      }
      return HOLDS_VALUE.has(key) && fitsJson(value) ? [[key, value]] : []
    })
    const schema: Schema = Object.fromEntries(entries)
    // Code generators make more of an enumeration that has a type.
    if (schema.enum?.every((value) => typeof value === 'string')) schema.type ??= 'string'
    return source.nullable === true ? { anyOf: [schema, { type: 'null' }] } : schema
  }
}

function fitsJson(value: unknown): boolean {
  try {
    return typeof JSON.stringify(value) === 'string'
  } catch {
    return false
  }
}

/** The target of `id`, `id#/pointer` or `#/pointer`. */
function follow(reference: string, { above, sharedSchema }: Walk): unknown {
  const [id = '', pointer = ''] = reference.split('#')
  const root = id ? sharedSchema?.(id) : (above.findLast(({ $id }) => $id) ?? above[0])
  if (pointer !== '' && !pointer.startsWith('/')) return undefined
  const steps = pointer.split('/').slice(1)
  return steps.reduce((found, step) => (isPlainObject(found) ? found[step] : undefined), root)
}
