import { COST } from '../limits.js'
import { Mark, withMark } from '../values/marked.js'
import type { Store } from '../values/store.js'
import { admit, emptyFields, type Fields, type Value } from '../values/value.js'

/** What a look-up gives for a name that nothing owns. Undefined is a value like any other. */
export const UNKNOWN = Symbol('unknown name')
export type Found = Value | typeof UNKNOWN

const isHtmlName = (name: string): boolean => name.startsWith('html_')

/**
 * The variables of one file. The includer stands still while its include runs, so looking through
 * to its variables is the same as having a copy of them, and runs none of the host's getters.
 */
export class Scope {
  #assigned?: Map<string, Value>
  /** What has been read of the host's data, so that each getter runs once. */
  #supplied?: Map<string, Value>
  /** How many includes lead here. */
  readonly depth: number

  constructor(
    private readonly store: Store,
    /** The host's data, or for an include the item of the loop round it. */
    private readonly given: Fields | undefined,
    private readonly includer?: Scope,
  ) {
    this.depth = includer ? includer.depth + 1 : 0
  }

  /** The caller rules out forbidden names. */
  find(name: string): Found {
    if (this.#assigned?.has(name)) return this.#assigned.get(name)
    if (!this.includer) return this.#findSupplied(name)
    if (this.given && Object.hasOwn(this.given, name)) return admit(this.given[name])
    this.store.meter.spend(COST.token)
    return this.includer.find(name)
  }

  assign(name: string, value: Value): void {
    this.#assigned ??= new Map()
    if (!this.#assigned.has(name)) this.store.meter.spend(COST.allocation)
    this.#assigned.set(name, value)
    if (this.includer && isHtmlName(name)) {
      this.store.meter.spend(COST.item)
      this.includer.assign(name, value)
    }
  }

  /** All the variables as they are now: `this`, outside any loop. */
  toFields(): Fields {
    const { store, given = {} } = this
    store.meter.spend(COST.object)
    const fields = this.includer?.toFields() ?? emptyFields()
    if (this.includer) {
      store.copyFields(given, fields)
    } else {
      for (const name of Object.keys(given)) {
        store.defineGetter(fields, name, () => this.#findSupplied(name))
      }
    }
    return store.copyFields(Object.fromEntries(this.#assigned ?? []), fields)
  }

  #findSupplied(name: string): Found {
    const known = this.#supplied?.get(name)
    if (known !== undefined || this.#supplied?.has(name)) return known
    if (!this.given || !Object.hasOwn(this.given, name)) return UNKNOWN
    const found = this.given[name]
    if (typeof found === 'function') return UNKNOWN
    const isHtml = typeof found === 'string' && isHtmlName(name)
    const value = isHtml ? withMark(found, Mark.html) : admit(found)
    this.#supplied ??= new Map()
    this.#supplied.set(name, value)
    return value
  }
}
