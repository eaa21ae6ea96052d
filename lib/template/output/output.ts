import { LARGE } from '../../large-texts.js'
import { type AnyText, LongText } from '../../long-text.js'
import { Fault } from '../errors.js'
import { COST, type Meter } from '../limits.js'
import { forEachPiece, Mark, type Text } from '../values/marked.js'
import { contextAt, escapePiece } from './contexts.js'
import { LongHtml } from './long-html.js'
import { Position } from './position.js'
import { advance, advanceOverChunk, type Chunk } from './tokenizer.js'

/** The page being written. All of it passes the tokenizer, which tells how to escape what follows. */
export class Output {
  readonly #position = new Position()
  readonly #parts: string[] = []
  /** What came before the parts, if the page is long. */
  readonly #pieces: string[] = []
  #lastCut = 0
  #length = 0

  constructor(private readonly meter: Meter) {}

  writeChunk(chunk: Chunk): void {
    this.#append(chunk.text)
    advanceOverChunk(this.#position, chunk)
  }

  print(text: Text): void {
    if (typeof text === 'string') {
      this.#printPiece(text, Mark.plain)
    } else if (text instanceof LongHtml && contextAt(this.#position) === 'element') {
      this.meter.spend(COST.call + text.text.length)
      for (const chunk of text.chunks) this.writeChunk(chunk)
    } else if (
      !text.left ||
      (text.marks === Mark.plain && contextAt(this.#position) === 'element')
    ) {
      this.#printPiece(text.text, text.marks)
    } else {
      forEachPiece(text, this.meter, (piece, mark) => this.#printPiece(piece, mark))
    }
  }

  finish(): AnyText {
    const rest = this.#parts.join('')
    return this.#pieces.length === 0 ? rest : new LongText([...this.#pieces, rest])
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
    if (this.#length + text.length - this.#lastCut > LARGE) this.#cutIfBetweenTags()
    this.#length += text.length
    if (this.#length > characters) {
      throw new Fault(`The output is longer than ${characters} characters.`)
    }
    this.#parts.push(text)
  }

  #cutIfBetweenTags(): void {
    if (this.#position.mode !== 'text' || contextAt(this.#position) !== 'element') return
    this.#pieces.push(this.#parts.splice(0).join(''))
    this.#lastCut = this.#length
  }
}
