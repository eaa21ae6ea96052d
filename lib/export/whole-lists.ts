import type { PublicContent } from '../website/public-content.js'

/**
 * The same content, for as long as it stands still. An export asks for every page of each list, so
 * this reads a list once, where each page would skip all the posts before it.
 */
export function withWholeLists(content: PublicContent): PublicContent {
  const lists = new Map<string, string[]>()
  const postIds: PublicContent['postIds'] = (offset, limit, term) => {
    const name = term ? `${term.kind} ${term.key}` : ''
    const ids = lists.get(name) ?? content.postIds(0, content.count('posts'), term)
    lists.set(name, ids)
    return ids.slice(offset, offset + limit)
  }
  return Object.assign(Object.create(content) as PublicContent, { postIds })
}
