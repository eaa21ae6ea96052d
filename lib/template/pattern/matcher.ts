import { Fault } from '../errors.js'
import type { Meter } from '../limits.js'
import type { Instruction, Program } from './compile.js'

const COST_PER_INSTRUCTION = 8
const LARGEST_MEMO_BITS = 2 ** 28
const LONGEST_TRAIL = 2 ** 23
const UNSET = -1

/**
 * Finds the matches of a pattern in one text, as JavaScript would.
 *
 * JavaScript's own engine cannot be stopped, and the linear ones lack lookarounds and
 * backreferences. This one backtracks, but pays the meter for every step. It also never tries a
 * fork twice at one position, which makes `(a+)+$` and `\s*\s*x` linear instead of merely bounded.
 */
export class Matcher {
  readonly #registers: number[]
  /** Pairs to undo, last first: an instruction and a position, or `~register` and its old value. */
  readonly #trail: number[] = []
  /** A bit for each position and fork. */
  readonly #tried?: Uint8Array
  #from = 0

  constructor(
    private readonly program: Program,
    private readonly text: string,
    private readonly meter: Meter,
  ) {
    this.#registers = new Array<number>(program.registers)
    const bits = program.memos * (text.length + 1)
    if (bits > 0 && bits <= LARGEST_MEMO_BITS) {
      meter.spend(bits >> 4)
      this.#tried = new Uint8Array((bits >> 3) + 1)
    }
  }

  get start(): number {
    return this.#register(0)
  }

  get end(): number {
    return this.#register(1)
  }

  /** What a group of the current match holds; 0 is the whole match. */
  group(number: number): string {
    const start = this.#register(2 * number)
    const end = this.#register(2 * number + 1)
    return start === UNSET || end === UNSET ? '' : this.text.slice(start, end)
  }

  /** Moves to the next match, if there is one. */
  find(): boolean {
    const { text, program } = this
    this.meter.spend(program.registers + program.memos)
    this.#registers.fill(UNSET)
    this.#trail.length = 0
    // The last match passed through forks at its end, so they did not fail there.
    this.#forget(this.#from)

    for (let start = this.#from; start <= text.length; start++) {
      if (program.opening) {
        program.opening.lastIndex = start
        const found = program.opening.exec(text)
        if (!found) break
        start = found.index
      }
      if (this.#run(0, start)) {
        this.#from = Math.max(this.end, start + 1)
        return true
      }
    }
    return false
  }

  /** On failure the registers and the trail are as they were. */
  #run(entry: number, start: number): boolean {
    const { instructions } = this.program
    const base = this.#trail.length
    let next = entry
    let at = start
    for (;;) {
      this.meter.spend(COST_PER_INSTRUCTION)
      const instruction = instructions[next++] as Instruction
      switch (instruction.op) {
        case 'test':
          if (at + instruction.offset < 0) break
          instruction.pattern.lastIndex = at + instruction.offset
          if (!instruction.pattern.test(this.text)) break
          at += instruction.move
          continue
        case 'fork':
          if (this.#wasTried(instruction.memo, at)) break
          this.#leave(instruction.second, at)
          next = instruction.first
          continue
        case 'jump':
          next = instruction.to
          continue
        case 'save':
        case 'clear':
          this.#leave(~instruction.register, this.#register(instruction.register))
          this.#registers[instruction.register] = instruction.op === 'save' ? at : UNSET
          continue
        case 'requireProgress':
          if (this.#register(instruction.register) === at) break
          continue
        case 'backreference': {
          const captured = this.group(instruction.group)
          const from = instruction.isBackward ? at - captured.length : at
          this.meter.spend(captured.length)
          if (from < 0 || !this.text.startsWith(captured, from)) break
          at = instruction.isBackward ? from : from + captured.length
          continue
        }
        case 'lookaround':
          if (this.#look(next, at) === instruction.isNegative) break
          next = instruction.next
          continue
        case 'accept':
          return true
      }

      do {
        if (this.#trail.length === base) return false
        at = this.#trail.pop() ?? UNSET
        next = this.#trail.pop() ?? UNSET
        if (next < 0) this.#registers[~next] = at
      } while (next < 0)
    }
  }

  /** A lookaround that matched keeps its captures, but is never tried another way. */
  #look(entry: number, at: number): boolean {
    const trail = this.#trail
    let kept = trail.length
    if (!this.#run(entry, at)) return false
    for (let index = kept; index < trail.length; index += 2) {
      const target = trail[index] ?? 0
      if (target >= 0) continue
      trail[kept++] = target
      trail[kept++] = trail[index + 1] ?? UNSET
    }
    trail.length = kept
    return true
  }

  #leave(target: number, value: number): void {
    if (this.#trail.push(target, value) > LONGEST_TRAIL) {
      throw new Fault('The pattern needs too much memory for this text.')
    }
  }

  #wasTried(memo: number, at: number): boolean {
    if (memo === UNSET || !this.#tried) return false
    const bit = at * this.program.memos + memo
    const byte = this.#tried[bit >> 3] ?? 0
    this.#tried[bit >> 3] = byte | (1 << (bit & 7))
    return (byte & (1 << (bit & 7))) !== 0
  }

  #forget(at: number): void {
    const { memos } = this.program
    // Whole bytes go: to forget a neighbour's failure only costs a retry.
    this.#tried?.fill(0, (at * memos) >> 3, (((at + 1) * memos) >> 3) + 1)
  }

  #register(index: number): number {
    return this.#registers[index] ?? UNSET
  }
}
