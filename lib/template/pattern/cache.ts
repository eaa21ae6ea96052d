import { LRUCache } from 'lru-cache'
import type { Meter } from '../limits.js'
import { compilePattern, type Program } from './compile.js'

/** Each character may need a native pattern of its own, which is slow to make. */
const COST_PER_CHARACTER = 1000
const COST_PER_INSTRUCTION = 32

/** Compiled patterns. Bounded, because a template can make patterns from data. */
export class PatternCache {
  readonly #programs = new LRUCache<string, Program>({
    maxSize: 50_000,
    sizeCalculation: (program, source) => program.instructions.length + source.length,
  })

  get(source: string, meter: Meter): Program {
    let program = this.#programs.get(source)
    if (!program) {
      program = compilePattern(source)
      meter.spend(source.length * COST_PER_CHARACTER + program.size * COST_PER_INSTRUCTION)
      this.#programs.set(source, program)
    }
    return program
  }
}
