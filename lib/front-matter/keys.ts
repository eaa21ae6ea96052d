/**
 * How a value is read: `prose` and `word` are text as written, but only prose can hold a bare
 * `#5`; `list` is prose or a list of it; `any` is whatever the format says.
 */
export type Role = 'prose' | 'word' | 'list' | 'any'

/** The keys and list positions that lead to a value. */
export type Path = readonly (string | number)[]

/** Aether's near-YAML, YAML proper, or a format in which text is always quoted. */
export type Dialect = 'aether' | 'yaml' | 'typed'

const ROLES = {
  id: 'word',
  title: 'prose',
  subtitle: 'prose',
  slug: 'word',
  status: 'word',
  author: 'prose',
  createdAt: 'word',
  updatedAt: 'word',
  publishDate: 'word',
  seoDescription: 'prose',
  excerpt: 'prose',
  pageType: 'word',
  parentPage: 'word',
  featuredImage: 'any',
  gallery: 'any',
  category: 'list',
  tags: 'list',
  relatedPosts: 'list',
  relatedPostsData: 'any',
  aliases: 'list',
  date: 'word',
  lastmod: 'word',
  description: 'prose',
  categories: 'list',
  draft: 'any',
  published: 'any',
} as const satisfies Record<string, Role>

export type KnownKey = keyof typeof ROLES

const KNOWN_KEYS: ReadonlyMap<string, KnownKey> = new Map(
  (Object.keys(ROLES) as KnownKey[]).flatMap((key) => [
    [key, key],
    [key.toLowerCase(), key],
  ]),
)

/** Invisible characters and curly quotes. */
const PASTED = /[\p{Cf}“”‘’]/gu

const IMAGE_TEXT: readonly unknown[] = ['id', 'url', 'alt', 'caption']
const AETHER_NULLABLE: readonly unknown[] = ['parentPage', 'publishDate', 'createdAt', 'updatedAt']

/** Aerie's spelling of a top-level key that it knows, in any letter case and however it was pasted. */
export function knownKey(key: string | number | undefined): KnownKey | undefined {
  if (typeof key !== 'string') return undefined
  return KNOWN_KEYS.get(key) ?? KNOWN_KEYS.get(key.replace(PASTED, '').toLowerCase())
}

export function roleAt(path: Path, dialect: Dialect): Role {
  const key = knownKey(path[0])
  const role = key === undefined ? 'any' : ROLES[key]
  if (path.length <= 1) return role
  if (role === 'list' && path.length === 2 && typeof path[1] === 'number') return 'prose'
  if (dialect === 'typed' || !IMAGE_TEXT.includes(path.at(-1))) return 'any'
  return dialect === 'aether' || key === 'featuredImage' || key === 'gallery' ? 'prose' : 'any'
}

/** Whether a bare `null` or `~` in a text field means "nothing" rather than those characters. */
export function isNullable(path: Path, dialect: Dialect): boolean {
  if (typeof path.at(-1) === 'number') return false
  const key = path.length === 1 ? knownKey(path[0]) : undefined
  if (dialect !== 'aether') return key !== 'title'
  return roleAt(path, dialect) === 'list' || AETHER_NULLABLE.includes(key)
}
