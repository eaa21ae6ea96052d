import type { AnyText } from '../../long-text.js'
import { Fault, TemplateError } from '../errors.js'
import type { FilterContext } from '../filters/filter.js'
import { Meter } from '../limits.js'
import type { RenderOptions } from '../options.js'
import { Output } from '../output/output.js'
import type { PatternCache } from '../pattern/cache.js'
import type { Place } from '../syntax/tree.js'
import { Store } from '../values/store.js'
import { type Fields, isContainer, isList, type Value } from '../values/value.js'
import { type Found, Scope } from './scope.js'

/** A compiled statement. */
export type Step = (render: Render) => void

/** What outlives a render. */
export interface CompiledTheme {
  readonly patterns: PatternCache
  /** The steps of the file at a normalised path. */
  load(path: string): readonly Step[]
}

export interface Loop {
  item: Value
  index: number
  /** Absent for an array. */
  key?: string
}

/** Everything that changes during one render. */
export class Render implements FilterContext {
  readonly meter: Meter
  readonly store: Store
  readonly output: Output
  readonly patterns: PatternCache
  scope: Scope
  /** The innermost loop of the current file. */
  loop: Loop | undefined = undefined
  #place: Place

  constructor(
    private readonly theme: CompiledTheme,
    private readonly entry: string,
    data: Fields,
    readonly options: RenderOptions,
  ) {
    this.meter = new Meter(options.limits)
    this.store = new Store(this.meter)
    this.output = new Output(this.meter)
    this.patterns = theme.patterns
    this.scope = new Scope(this.store, data)
    this.#place = { file: entry, line: 1, cost: 0 }
  }

  run(): AnyText {
    try {
      for (const step of this.theme.load(this.entry)) step(this)
      return this.output.finish()
    } catch (error) {
      if (!(error instanceof Fault)) throw error
      throw new TemplateError(this.#place.file, this.#place.line, error.message)
    }
  }

  /** Pays for a tag, and makes it the one that a fault is blamed on. */
  reach(place: Place): void {
    this.#place = place
    this.meter.spend(place.cost)
  }

  /** Looks in the current item, then in the file's variables. */
  find(name: string): Found {
    const item = this.loop?.item
    const isOwned = isContainer(item) && this.store.owns(item, name)
    return isOwned ? this.store.field(item, name) : this.scope.find(name)
  }

  include(path: string): void {
    const { scope, loop, meter, store } = this
    meter.countPass()
    if (scope.depth >= meter.limits.includeDepth) {
      throw new Fault(`Includes are nested more than ${meter.limits.includeDepth} deep.`)
    }
    const steps = this.theme.load(path)
    const item = loop?.item
    const given = isContainer(item) && !isList(item) ? store.snapshot(item) : undefined
    this.scope = new Scope(store, given, scope)
    this.loop = undefined
    for (const step of steps) step(this)
    this.scope = scope
    this.loop = loop
  }
}
