import { TEMPLATE_LIMITS } from '../../schemas/template-limits.js'
import { splitsPair } from '../long-text.js'
import { Fault } from './errors.js'

/** What one render may use. */
export interface TemplateLimits {
  /** Includes within includes. */
  includeDepth: number
  /** Loop passes and includes together. */
  passes: number
  /** UTF-16 code units in the output, and in any one string. */
  characters: number
  /** Steps of work of any kind, which bounds both time and memory. See `COST`. */
  steps: number
}

/** Blocks in one file, or expressions in one tag. Fixed, as a file is parsed once for all renders. */
export const MAX_NESTING = 100

/**
 * Prices in steps. A step is one character read or written. The rest are set so that a step takes
 * tens of nanoseconds and keeps a few bytes at worst.
 */
export const COST = {
  token: 3,
  /** An array item visited or copied. */
  item: 8,
  /** A piece of output, or a call of a filter. */
  call: 16,
  /** A property, a small array, or a joint between two strings. */
  allocation: 64,
  object: 192,
} as const

const SLICE = 65_536

/** Counts what a render uses. Whatever takes time or memory by the size of a value pays here. */
export class Meter {
  readonly limits: TemplateLimits
  #steps = 0
  #passes = 0

  constructor(limits: Partial<TemplateLimits> = {}) {
    this.limits = {
      includeDepth: limits.includeDepth ?? TEMPLATE_LIMITS.includeDepth,
      passes: limits.passes ?? TEMPLATE_LIMITS.passes,
      characters: limits.characters ?? TEMPLATE_LIMITS.characters,
      steps: limits.steps ?? TEMPLATE_LIMITS.steps,
    }
  }

  spend(steps: number): void {
    this.#steps += steps
    if (this.#steps > this.limits.steps) {
      throw new Fault(`The render takes more than ${this.limits.steps} steps of work.`)
    }
  }

  countPass(): void {
    if (++this.#passes > this.limits.passes) {
      throw new Fault(`The render has more than ${this.limits.passes} loop passes and includes.`)
    }
  }

  checkLength(length: number): void {
    if (length > this.limits.characters) {
      throw new Fault(`A string is longer than ${this.limits.characters} characters.`)
    }
  }

  /**
   * Applies an escape that treats each character by itself. A long text goes slice by slice, so
   * that a result far over the limit is never built.
   */
  escape(text: string, escape: (text: string) => string): string {
    let result = ''
    for (let start = 0; start < text.length;) {
      const end = Math.min(text.length, start + SLICE - (splitsPair(text, start + SLICE) ? 1 : 0))
      const escaped = escape(text.slice(start, end))
      // What was replaced cost more than what was copied.
      this.spend(escaped.length + 2 * Math.max(0, escaped.length - (end - start)))
      result += escaped
      this.checkLength(result.length)
      start = end
    }
    return result
  }
}
