import { posix } from 'node:path'
import type { Entry } from '../../schemas/document.js'
import type { JsonObject } from '../../schemas/json.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import { sitePathOf } from '../source/source.js'
import { mapGently } from '../time-slices.js'

// The three shapes in which Aether's API, hooks and themes know a document.

export function toEntry({ fields, path }: StoredDocument, body: string): Entry {
  const content = body.trim()
  const filePath = sitePathOf(path)
  const { dir, base, name } = posix.parse(filePath)
  return {
    frontmatter: fields,
    content,
    filePath,
    fileDir: dir,
    fileName: base,
    fileBaseName: name,
  }
}

export function toDoc({ fields, collection }: StoredDocument, body: string): JsonObject {
  return { ...fields, content: body.trim(), type: collection.type }
}

function toRelated({ id, fields }: StoredDocument): JsonObject {
  const { title = '', subtitle = '', slug = '', featuredImage, excerpt } = fields
  const shortened = typeof excerpt === 'string' && excerpt !== '' ? shorten(excerpt) : null
  return {
    id,
    title,
    subtitle,
    slug,
    ...(featuredImage ? { featuredImage } : {}),
    excerpt: shortened,
  }
}

/** The posts that a document names and `find` finds, in its order. Undefined if it has no such list. */
export async function relatedPostsOf(
  { fields: { relatedPosts } }: StoredDocument,
  find: (id: string) => StoredDocument | undefined,
): Promise<JsonObject[] | undefined> {
  if (!Array.isArray(relatedPosts)) return undefined
  const ids = relatedPosts.filter((id) => typeof id === 'string' || typeof id === 'number')
  // Each once, or a list that repeats a post with a long title would make an answer of gigabytes.
  const related = await mapGently(new Set(ids.map(String)), (id) => {
    const post = find(id)
    return post && toRelated(post)
  })
  return related.filter((post) => post !== undefined)
}

const EXCERPT_LENGTH = 120
const EARLIEST_CUT = 96

function shorten(excerpt: string): string {
  if (excerpt.length <= EXCERPT_LENGTH) return excerpt
  const cut = excerpt.slice(0, EXCERPT_LENGTH).replace(/[\ud800-\udbff]$/, '')
  const lastSpace = cut.lastIndexOf(' ')
  return `${lastSpace > EARLIEST_CUT ? cut.slice(0, lastSpace) : cut}...`
}
