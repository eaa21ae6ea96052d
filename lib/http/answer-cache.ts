import { LRUCache } from 'lru-cache'
import type { Touched } from '../content-index/topics.js'
import { digestOf } from '../digest.js'
import { toSendable } from '../long-text.js'
import type { Read, Reads } from '../website/reads.js'
import type { Answer } from './answer.js'
import type { Encoding } from './compression.js'

export interface CachedAnswer extends Omit<Answer, 'body'> {
  tag: string
  /** A small answer that is not kept may leave its body as text. */
  bodies: { identity: Buffer | string } & Partial<Record<Encoding, Buffer>>
  /** All that it took from the documents. Without this, any change to a document ends it. */
  reads: Read[] | undefined
  /** How many changes there had been when it was last known to be right. */
  era: number
}

/** What an entry and a read cost besides their text, so that tiny answers cannot pile up without bound. */
const OVERHEAD = { entry: 1536, read: 256 }
/** Asking more again in one go, as for a body with thousands of images, would hold up requests. */
const MOST_READS = 1000
const MOST_TOPICS = 20_000
const MOST_CANDIDATES = 10_000

function sizeOf({ bodies, reads = [] }: CachedAnswer, key: string): number {
  let size = OVERHEAD.entry + key.length
  for (const body of Object.values(bodies)) size += body.length
  for (const [question] of reads) size += OVERHEAD.read + question.length
  return size
}

/** A copy with memory of its own: a slice of a shared pool would keep the whole pool alive. */
export function ownBytes(content: string | Buffer): Buffer {
  const bytes = Buffer.allocUnsafeSlow(Buffer.byteLength(content))
  if (typeof content === 'string') bytes.write(content)
  else content.copy(bytes)
  return bytes
}

export async function toCached(answer: Answer, era: number, reads?: Read[]): Promise<CachedAnswer> {
  const { status, headers, expiresAt } = answer
  const body = await toSendable(answer.body)
  const [tag, bodies] = [digestOf(body), { identity: body }]
  const isCheckable = reads !== undefined && reads.length <= MOST_READS
  return { status, headers, expiresAt, tag, bodies, reads: isCheckable ? reads : undefined, era }
}

const isFresh = ({ expiresAt }: CachedAnswer) => expiresAt === undefined || Date.now() < expiresAt

/** Answers that are still right. One that outlasts a change is checked when it is next wanted. */
export class AnswerCache {
  /** How many changes there have been. */
  era = 0
  readonly #answers: LRUCache<string, CachedAnswer>
  readonly #candidates = new Set<string>()
  /** The era in which each topic last changed. */
  readonly #touchedIn = new Map<string, number>()

  constructor(
    maxSize: number,
    private readonly reads: Reads,
  ) {
    this.#answers = new LRUCache({ maxSize, sizeCalculation: sizeOf })
  }

  get bytes(): number {
    return this.#answers.calculatedSize
  }

  get(key: string): CachedAnswer | undefined {
    const answer = this.#answers.get(key)
    if (!answer || !isFresh(answer)) return undefined
    if (answer.era === this.era) return answer
    if (!this.#isStillRight(answer)) return undefined
    answer.era = this.era
    return answer
  }

  /** An answer that was begun before a change may go to its own caller, but to nobody later. */
  keep(key: string, answer: CachedAnswer): void {
    if (answer.era !== this.era || answer.status >= 400 || !isFresh(answer)) return
    if (!this.#admits(key)) return
    const { bodies } = answer
    if (typeof bodies.identity === 'string') bodies.identity = ownBytes(bodies.identity)
    this.#answers.set(key, answer)
  }

  noteChange(touched: Touched): void {
    this.era++
    this.reads.forget()
    if (touched !== 'everything' && this.#touchedIn.size < MOST_TOPICS) {
      for (const topic of touched) this.#touchedIn.set(topic, this.era)
      return
    }
    this.#answers.clear()
    this.#touchedIn.clear()
  }

  #isStillRight({ reads, era }: CachedAnswer): boolean {
    const isTouched = (topic: string) => (this.#touchedIn.get(topic) ?? 0) > era
    return reads !== undefined && this.reads.areStillTrue(reads, isTouched)
  }

  /** The second half is for what is asked twice, so a crawler cannot push out what visitors want. */
  #admits(key: string): boolean {
    if (this.bytes < this.#answers.maxSize / 2 || this.#answers.has(key)) return true
    const digest = digestOf(key)
    if (this.#candidates.delete(digest)) return true
    if (this.#candidates.size === MOST_CANDIDATES) this.#candidates.clear()
    this.#candidates.add(digest)
    return false
  }
}
