import type { StoredDocument } from '../content-index/stored-document.js'
import { digestOf } from '../digest.js'
import type { PublicContent } from './public-content.js'
import { type Question, topicsOfQuestion } from './questions.js'

/**
 * A question that a page asked of the content, as JSON, and a digest of the answer. Its topics are
 * added when they are first wanted: null stands for all.
 */
export type Read = [question: string, digest: string, topics?: string[] | null]

/** Whether a change since the reads were made has touched a topic. */
export type TouchTest = (topic: string) => boolean

function isUntouched(read: Read, isTouched: TouchTest): boolean {
  if (read[2] === undefined) read[2] = topicsOfQuestion(JSON.parse(read[0]) as Question) ?? null
  return read[2] !== null && !read[2].some(isTouched)
}

/** Kept answers let each document be read once for all the lists that it is in. */
const REMEMBERED = { answers: 100_000, digests: 1000 }

/**
 * Pages see content through one door, so noting what passes it tells exactly what a page depends
 * on. It need not be made again for as long as the same questions get the same answers.
 */
export class Reads {
  // Most pages ask the same few things.
  readonly #known = new Map<string, { value?: unknown; digest: string }>()

  /** `isShared`: whether pages may be given the same objects, which a filter could change. */
  constructor(
    private readonly content: PublicContent,
    private readonly isShared: boolean,
  ) {}

  /** Call this whenever the content changes. */
  forget(): void {
    this.#known.clear()
  }

  /** Asks again only what a change has touched. Without `isTouched`, that is everything. */
  areStillTrue(reads: Read[], isTouched?: TouchTest): boolean {
    return reads.every((read) => {
      if (isTouched && isUntouched(read, isTouched)) return true
      const [question, digest] = read
      const known = this.#known.get(question)
      return (known ?? this.#ask(question, JSON.parse(question) as Question)).digest === digest
    })
  }

  /** The same content, noting each question in `noted`. */
  noting(noted: Map<string, string>): PublicContent {
    const note = (asked: Question) => {
      const question = JSON.stringify(asked)
      const known = this.isShared ? this.#known.get(question) : undefined
      const { value, digest } = known ?? this.#ask(question, asked)
      noted.set(question, digest)
      return value
    }
    const inParts: PublicContent['posts'] = (offset, limit, term) => {
      const ids = note(
        term ? ['postIds', offset, limit, term] : ['postIds', offset, limit],
      ) as string[]
      return ids.map((id) => note(['post', id]) as StoredDocument)
    }
    return new Proxy(this.content, {
      get: (content, method: keyof PublicContent) => {
        // A body is part of its document, whose digest has been noted already.
        if (method === 'bodyOf' || method === 'openingOf') return content[method].bind(content)
        if (method === 'posts' && this.isShared) return inParts
        return (...args: unknown[]) =>
          note([method, ...args.filter((arg) => arg !== undefined)] as Question)
      },
    })
  }

  #ask(question: string, [method, ...args]: Question) {
    const value: unknown = Reflect.apply(Reflect.get(this.content, method), this.content, args)
    const essence = Array.isArray(value) ? value.map(essenceOf) : [essenceOf(value)]
    const digest = digestOf(JSON.stringify(essence))
    if (this.#known.size >= REMEMBERED[this.isShared ? 'answers' : 'digests']) this.forget()
    this.#known.set(question, this.isShared ? { value, digest } : { digest })
    return { value, digest }
  }
}

/** A document is its file's bytes and what the other files made of it, but not its number. */
function essenceOf(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || !('digest' in value)) return value
  const { digest, path, id, slug, address, collection } = value as StoredDocument
  return [digest, path, id, slug, address, collection.fields]
}
