import { topic } from '../content-index/topics.js'
import { slugsBehind } from '../terms.js'
import type { PublicContent } from './public-content.js'

type Method = Exclude<keyof PublicContent, 'bodyOf' | 'openingOf'>

/** A call of one of `PublicContent`'s methods. */
export type Question = { [Name in Method]: [Name, ...Parameters<PublicContent[Name]>] }[Method]

/** The topics that the answer depends on. Undefined, which is always safe, stands for all. */
export function topicsOfQuestion(question: Question): string[] | undefined {
  switch (question[0]) {
    case 'at':
      return [topic.address(question[1])]
    case 'page':
      return [topic.slug(question[1])]
    case 'named':
      return [topic.slug(question[2])]
    case 'post':
    case 'neighbourOf':
      return [topic.id(question[1])]
    case 'term':
    case 'termLink':
      return slugsBehind(question[2]).map((slug) => topic.term(question[1], slug))
    case 'posts':
    case 'postIds': {
      const term = question[3]
      return term && slugsBehind(term.key).map((slug) => topic.term(term.kind, slug))
    }
    default:
      return undefined
  }
}
