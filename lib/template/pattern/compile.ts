import { Fault } from '../errors.js'
import { parsePattern, type Term } from './parse.js'

export type Instruction =
  /** Tests at the position plus `offset`, then moves by `move`. */
  | { op: 'test'; pattern: RegExp; offset: number; move: number }
  /** Goes on at `first`, and at `second` if that fails. `memo` is -1 if a failure may not recur. */
  | { op: 'fork'; first: number; second: number; memo: number }
  | { op: 'jump'; to: number }
  | { op: 'save' | 'clear' | 'requireProgress'; register: number }
  | { op: 'backreference'; group: number; isBackward: boolean }
  /** Its own instructions follow, up to an `accept` before `next`. */
  | { op: 'lookaround'; isNegative: boolean; next: number }
  | { op: 'accept' }

export interface Program {
  instructions: Instruction[]
  /** The work it took to compile. */
  size: number
  groups: number
  /** Two for each group, the whole match first, then one for each loop that may match nothing. */
  registers: number
  /** How many forks can remember where they failed. */
  memos: number
  /** Finds the next place where a match could start, if the first character tells. */
  opening?: RegExp
}

const LARGEST_PROGRAM = 20_000

interface Setting {
  isBackward: boolean
  /** Whether success from here on depends on nothing but the position. */
  canRemember: boolean
}

export function compilePattern(source: string): Program {
  const { root, groups } = parsePattern(source)
  const compiler = new PatternCompiler(2 * (groups + 1))
  compiler.add(root, { isBackward: false, canRemember: true })
  const { instructions, size, registers, memos } = compiler
  instructions.push({ op: 'accept' })

  const first = instructions.find(({ op }) => op !== 'save')
  const opening = first?.op === 'test' ? new RegExp(first.pattern.source, 'g') : undefined
  const readsCaptures = instructions.some(({ op }) => op === 'backreference')
  return { instructions, size, groups, registers, memos: readsCaptures ? 0 : memos, opening }
}

class PatternCompiler {
  readonly instructions: Instruction[] = []
  memos = 0
  readonly #patterns = new Map<string, RegExp>()
  #terms = 0

  constructor(public registers: number) {}

  get size(): number {
    return this.#terms + this.instructions.length
  }

  add(term: Term, setting: Setting): void {
    this.#terms++
    if (this.size > LARGEST_PROGRAM) {
      throw new Fault('The counted repeats of the pattern are too large.')
    }
    const { isBackward } = setting
    switch (term.kind) {
      case 'character':
        return this.#test(term.source, isBackward ? -1 : 0, isBackward ? -1 : 1)
      case 'assertion':
        return this.#test(term.source, 0, 0)
      case 'backreference':
        this.#emit({ op: 'backreference', group: term.group, isBackward })
        return
      case 'group':
        return this.#group(term, setting)
      case 'lookaround':
        return this.#lookaround(term)
      case 'repeat':
        return this.#repeat(term, setting)
    }
  }

  /** A pattern of one character cannot backtrack, so JavaScript's engine may decide it. */
  #test(source: string, offset: number, move: number): void {
    const pattern = this.#patterns.get(source) ?? new RegExp(source, 'y')
    this.#patterns.set(source, pattern)
    this.#emit({ op: 'test', pattern, offset, move })
  }

  #group({ options, capture }: Term & { kind: 'group' }, setting: Setting): void {
    if (capture === undefined) return this.#options(options, setting)
    this.#emit({ op: 'save', register: 2 * capture + (setting.isBackward ? 1 : 0) })
    this.#options(options, setting)
    this.#emit({ op: 'save', register: 2 * capture + (setting.isBackward ? 0 : 1) })
  }

  #lookaround({ options, isBehind, isNegative }: Term & { kind: 'lookaround' }): void {
    const lookaround = this.#emit({ op: 'lookaround', isNegative, next: 0 })
    this.#options(options, { isBackward: isBehind, canRemember: false })
    this.#emit({ op: 'accept' })
    lookaround.next = this.instructions.length
  }

  #options(options: Term[][], setting: Setting): void {
    const exits = []
    for (const [index, terms] of options.entries()) {
      const fork = index < options.length - 1 ? this.#fork(setting) : undefined
      for (const term of setting.isBackward ? terms.toReversed() : terms) this.add(term, setting)
      if (!fork) break
      exits.push(this.#emit({ op: 'jump', to: 0 }))
      fork.second = this.instructions.length
    }
    for (const exit of exits) exit.to = this.instructions.length
  }

  #repeat(repeat: Term & { kind: 'repeat' }, setting: Setting): void {
    const { term, min, max, isLazy } = repeat
    for (let round = 0; round < min; round++) this.#round(repeat, setting)

    const forks = []
    const loop = this.instructions.length
    const mayStall = canBeEmpty(term)
    const optionalRounds = max === Infinity ? 1 : max - min
    for (let round = 0; round < optionalRounds; round++) {
      forks.push(this.#fork(setting))
      if (mayStall) {
        // JavaScript refuses an optional round that matches nothing.
        const register = this.registers++
        this.#emit({ op: 'save', register })
        this.#round(repeat, { ...setting, canRemember: false })
        this.#emit({ op: 'requireProgress', register })
      } else {
        this.#round(repeat, setting)
      }
    }
    if (max === Infinity) this.#emit({ op: 'jump', to: loop })
    for (const fork of forks) {
      fork.second = isLazy ? fork.first : this.instructions.length
      if (isLazy) fork.first = this.instructions.length
    }
  }

  #round({ term, captures: [first, last] }: Term & { kind: 'repeat' }, setting: Setting): void {
    for (let register = 2 * first; register <= 2 * last + 1; register++) {
      this.#emit({ op: 'clear', register })
    }
    this.add(term, setting)
  }

  #fork({ canRemember }: Setting): Instruction & { op: 'fork' } {
    const first = this.instructions.length + 1
    return this.#emit({ op: 'fork', first, second: 0, memo: canRemember ? this.memos++ : -1 })
  }

  #emit<Kind extends Instruction>(instruction: Kind): Instruction & { op: Kind['op'] } {
    this.instructions.push(instruction)
    return instruction
  }
}

function canBeEmpty(term: Term): boolean {
  if (term.kind === 'repeat') return term.min === 0 || canBeEmpty(term.term)
  if (term.kind === 'group') return term.options.some((terms) => terms.every(canBeEmpty))
  return term.kind !== 'character'
}
