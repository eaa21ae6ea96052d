import type { PublicContent } from '../website/public-content.js'

/**
 * The same content, for as long as it stands still. An export asks for every page of each list, so
 * this reads a list once, where each page would skip all the posts before it.
 */
export function withWholeLists(content: PublicContent): PublicContent {
  const lists = new Map<string, unknown[]>()
  function once<Item>(name: string, read: () => Item[]): Item[] {
    if (!lists.has(name)) lists.set(name, read())
    return lists.get(name) as Item[]
  }
  const own: Pick<PublicContent, 'postIds' | 'list'> = {
    postIds(offset, limit, term) {
      const read = () => content.postIds(0, content.count('posts'), term)
      return once(`ids ${term?.kind ?? ''} ${term?.key ?? ''}`, read).slice(offset, offset + limit)
    },
    list: (section, offset = 0, limit = Infinity) =>
      once(section, () => content.list(section)).slice(offset, offset + limit),
  }
  return Object.assign(Object.create(content) as PublicContent, own)
}
