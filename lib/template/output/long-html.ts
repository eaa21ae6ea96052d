import { LongText } from '../../long-text.js'
import { mapGently } from '../../time-slices.js'
import { Mark, Marked } from '../values/marked.js'
import { Position } from './position.js'
import { advanceOverChunk, Chunk } from './tokenizer.js'

/** HTML that a render, which cannot pause, prints without copying it or reading it through. */
export class LongHtml extends Marked {
  /** Reads it ahead with pauses, so that each chunk knows its effect on the tokenizer. */
  static async from(markup: LongText): Promise<LongHtml> {
    const [chunks, position] = [markup.pieces.map((piece) => new Chunk(piece)), new Position()]
    await mapGently(chunks, (chunk) => advanceOverChunk(position, chunk))
    return new LongHtml(chunks)
  }

  private constructor(readonly chunks: Chunk[]) {
    super(new LongText(chunks.map(({ text }) => text)).toString(), Mark.html)
  }

  get opening(): string {
    return this.chunks[0]?.text ?? ''
  }

  /** Without so many characters of its opening. */
  after(length: number): LongHtml {
    return new LongHtml([new Chunk(this.opening.slice(length)), ...this.chunks.slice(1)])
  }
}
