import type { CollectionSummary } from '../../schemas/collection'
import type { FieldProblem } from '../api'
import { keyOf } from './saving/rules'

const IN_DETAILS = new Set([
  ...['slug', 'subtitle', 'excerpt', 'author', 'publishDate', 'featuredImage', 'category'],
  ...['tags', 'relatedPosts', 'seoDescription', 'pageType', 'parentPage'],
])

/** Where the field with this problem is edited. Nothing if no form has it. */
export function homeOf({ fields }: CollectionSummary, problem: FieldProblem) {
  const key = keyOf(problem)
  if (key === 'title' || key === 'content' || Object.hasOwn(fields, key)) return 'column'
  return IN_DETAILS.has(key) ? 'details' : undefined
}
