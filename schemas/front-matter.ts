import { type TSchema, Type } from 'typebox'
import { Open, Outlined } from './described.js'

// How the keys that Aerie knows are described. Reading a file gives them these types.

export const Status = Type.Enum(['draft', 'published'])

const text = (description?: string) => Type.String(description ? { description } : {})
const texts = (description: string) => Type.Array(text(), { description })

/** Those that a caller may set. */
export const STATED_FIELDS: Record<string, TSchema> = {
  title: text(),
  slug: text(),
  status: Status,
  subtitle: text(),
  excerpt: text(),
  seoDescription: text(),
  author: text(),
  publishDate: text('A published document is hidden until then'),
  createdAt: text(),
  category: Type.Union([text(), Type.Array(text())]),
  tags: Type.Array(text()),
  aliases: texts('Former addresses, which redirect'),
  relatedPosts: texts('The ids of posts'),
  pageType: text('Of a page: `normal` or `custom`'),
  parentPage: text("Of a custom page: its parent's slug"),
}

export const STORED_FIELDS: Record<string, TSchema> = {
  id: text(),
  ...STATED_FIELDS,
  updatedAt: text(),
}

export const FrontMatter = Outlined(() =>
  Open(STORED_FIELDS, { title: 'FrontMatter', description: 'Any other key of the file comes too' }),
)

export const StoredMedia = Type.Union(
  [text(), Open({ id: text(), url: text(), alt: text(), caption: text() })],
  { title: 'MediaValue', description: "An upload's id or URL, or an object with one" },
)
