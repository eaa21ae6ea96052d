import { LRUCache } from 'lru-cache'
import type { StoredDocument } from '../content-index/stored-document.js'
import { digestOf } from '../digest.js'
import type { PublicContent } from '../website/public-content.js'

/** A question that a page asked of the content, as JSON, and a digest of the answer. */
export type Read = [question: string, digest: string]

type Method = Exclude<keyof PublicContent, 'bodyOf'>

const REMEMBERED_ANSWERS = 2000

/**
 * Pages see content through one door, so noting what passes it tells exactly what a page depends
 * on. It need not be made again for as long as the same questions get the same answers.
 */
export class Reads {
  // The index stands still during a build, and most pages ask the same few things.
  readonly #answers = new LRUCache<string, { value: unknown; digest: string }>({
    max: REMEMBERED_ANSWERS,
  })

  /** `isShared`: whether pages may be given the same objects, which a filter could change. */
  constructor(
    private readonly content: PublicContent,
    private readonly isShared: boolean,
  ) {}

  isStillTrue([question, digest]: Read): boolean {
    return this.#ask(question).digest === digest
  }

  /** The same content, noting each question in `noted`. */
  noting(noted: Map<string, string>): PublicContent {
    return new Proxy(this.content, {
      get: (content, method: keyof PublicContent) => {
        // A body is part of its document, whose digest has been noted already.
        if (method === 'bodyOf') return (document: StoredDocument) => content.bodyOf(document)
        return (...args: unknown[]) => {
          const question = JSON.stringify([method, ...args.filter((arg) => arg !== undefined)])
          const { value, digest } = this.#ask(question)
          noted.set(question, digest)
          return value
        }
      },
    })
  }

  #ask(question: string) {
    const known = this.#answers.get(question)
    if (known) return known
    const [method, ...args] = JSON.parse(question) as [Method, ...unknown[]]
    const value: unknown = Reflect.apply(Reflect.get(this.content, method), this.content, args)
    const answer = { value, digest: digestOf(JSON.stringify([value].flat().map(essenceOf))) }
    if (this.isShared) this.#answers.set(question, answer)
    return answer
  }
}

/** A document is its file's bytes and what the other files made of it, but not its number. */
function essenceOf(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || !('digest' in value)) return value
  const { digest, path, id, slug, address, collection } = value as StoredDocument
  return [digest, path, id, slug, address, collection.fields]
}
