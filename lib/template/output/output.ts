import { Fault } from '../errors.js'
import { COST, type Meter } from '../limits.js'
import { forEachPiece, Mark, type Text } from '../values/marked.js'
import { contextAt, escapePiece } from './contexts.js'
import { Position } from './position.js'
import { advance, advanceOverChunk, type Chunk } from './tokenizer.js'

/** The page being written. All of it passes the tokenizer, which tells how to escape what follows. */
export class Output {
  readonly #position = new Position()
  readonly #parts: string[] = []
  #length = 0

  constructor(private readonly meter: Meter) {}

  writeChunk(chunk: Chunk): void {
    this.#append(chunk.text)
    advanceOverChunk(this.#position, chunk)
  }

  print(text: Text): void {
    if (typeof text === 'string') {
      this.#printPiece(text, Mark.plain)
    } else if (
      !text.left ||
      (text.marks === Mark.plain && contextAt(this.#position) === 'element')
    ) {
      this.#printPiece(text.text, text.marks)
    } else {
      forEachPiece(text, this.meter, (piece, mark) => this.#printPiece(piece, mark))
    }
  }

  toString(): string {
    return this.#parts.join('')
  }

  #printPiece(piece: string, mark: number): void {
    if (piece === '') return
    const position = this.#position
    this.meter.spend(COST.call + piece.length)
    const printed = mark === Mark.raw ? piece : escapePiece(piece, mark, position, this.meter)
    this.#append(printed)
    const isInertText = mark === Mark.plain && position.mode === 'text' && position.pending === ''
    if (!isInertText) advance(position, printed)
  }

  #append(text: string): void {
    const { characters } = this.meter.limits
    this.#length += text.length
    if (this.#length > characters) {
      throw new Fault(`The output is longer than ${characters} characters.`)
    }
    this.#parts.push(text)
  }
}
