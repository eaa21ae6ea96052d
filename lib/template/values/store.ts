import { Fault } from '../errors.js'
import { COST, type Meter } from '../limits.js'
import { charactersOf, isText, lengthOf, type Text } from './marked.js'
import {
  admit,
  type Container,
  emptyFields,
  type Fields,
  forbiddenKeyReason,
  isContainer,
  isForbiddenKey,
  isList,
  type Value,
} from './value.js'

const INDEX = /^(?:0|[1-9]\d*)$/

/**
 * The objects and arrays of one render. The first assignment to one makes a shallow copy that
 * stands in for it from then on, so the host's data stays as it is and every alias sees the change.
 */
export class Store {
  #copies?: Map<Container, Container>
  /** Getters that no longer depend on the object they sit on, and so can be copied as they are. */
  #boundGetters?: Set<unknown>

  constructor(readonly meter: Meter) {}

  /** The container as the template has left it. */
  current<Kind extends Container>(container: Kind): Kind {
    return (this.#copies?.get(container) as Kind | undefined) ?? container
  }

  /** The container as it is now, unaffected by later assignments. */
  snapshot(fields: Fields): Fields {
    const current = this.current(fields)
    return current === fields ? fields : this.copyFields(current, emptyFields())
  }

  owns(container: Container, key: string): boolean {
    return Object.hasOwn(this.current(container), key) && !isForbiddenKey(key)
  }

  /** `value[key]`, as a template means it. */
  property(value: Value, key: string): Value {
    if (isContainer(value)) return isForbiddenKey(key) ? undefined : this.field(value, key)
    return isText(value) ? this.#propertyOfText(value, key) : undefined
  }

  /** For keys that came from `keys`, where even `constructor` is only data. */
  field(container: Container, key: string): Value {
    const current = this.current(container) as Fields
    return Object.hasOwn(current, key) ? admit(current[key]) : undefined
  }

  keys(fields: Fields): string[] {
    const keys = Object.keys(this.current(fields))
    // Listing a large object sorts its keys.
    this.meter.spend(keys.length * (keys.length > 1000 ? COST.allocation : COST.item))
    return keys
  }

  /** A new array of the items. */
  items(list: readonly unknown[]): Value[] {
    const current = this.current(list)
    this.meter.spend(COST.allocation + current.length * COST.item)
    const items = new Array<Value>(current.length)
    for (let index = 0; index < items.length; index++) items[index] = admit(current[index])
    return items
  }

  assign(container: Container, key: string, value: Value): void {
    if (isForbiddenKey(key)) throw new Fault(forbiddenKeyReason(key))
    const copy = this.#writable(container)
    if (isList(copy)) {
      if (key === 'length') throw new Fault('The length of an array cannot be set.')
      if (INDEX.test(key)) this.meter.spend(Math.max(0, Number(key) - copy.length) * COST.item)
    }
    this.meter.spend(COST.allocation)
    define(copy, key, { value, writable: true })
  }

  /** Copies the properties of `source` onto `target` without running its getters. */
  copyFields(source: Fields, target: Fields): Fields {
    for (const key of Object.keys(source)) {
      this.meter.spend(COST.allocation)
      const found: { get?: () => unknown } = Object.getOwnPropertyDescriptor(source, key) ?? {}
      if (!found.get) define(target, key, { value: source[key], writable: true })
      else if (this.#boundGetters?.has(found.get)) define(target, key, { get: found.get })
      else this.defineGetter(target, key, () => source[key])
    }
    return target
  }

  defineGetter(target: Fields, key: string, get: () => unknown): void {
    this.meter.spend(COST.object)
    this.#boundGetters ??= new Set()
    this.#boundGetters.add(get)
    define(target, key, { get })
  }

  #writable(container: Container): Container {
    this.#copies ??= new Map()
    let copy = this.#copies.get(container)
    if (!copy) {
      this.meter.spend(COST.object)
      copy = isList(container) ? this.items(container) : this.copyFields(container, emptyFields())
      this.#copies.set(container, copy)
    }
    return copy
  }

  #propertyOfText(text: Text, key: string): Value {
    if (key === 'length') return lengthOf(text)
    if (!INDEX.test(key)) return undefined
    // Reading one character of a joined string lays out all of it.
    const isJoined = typeof text !== 'string' && text.left !== undefined
    return (isJoined ? charactersOf(text, this.meter) : text.toString())[Number(key)]
  }
}

function define(target: Container, key: string, descriptor: PropertyDescriptor): void {
  descriptor.enumerable = descriptor.configurable = true
  Object.defineProperty(target, key, descriptor)
}
