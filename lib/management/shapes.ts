import { posix } from 'node:path'
import type { Entry } from '../../schemas/document.js'
import type { JsonObject } from '../../schemas/json.js'
import { POSTS } from '../collections.js'
import type { IndexReader } from '../content-index/reader.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import { sitePathOf } from '../source/source.js'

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

export function toRelated({ id, fields }: StoredDocument): JsonObject {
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

/** Undefined if the document has no such list. */
export function relatedIdsOf({ fields: { relatedPosts } }: StoredDocument): string[] | undefined {
  if (!Array.isArray(relatedPosts)) return undefined
  return relatedPosts.filter((id) => typeof id === 'string' || typeof id === 'number').map(String)
}

/** The posts that a document names, drafts too, in its order. */
export function relatedPostsOf(index: IndexReader, document: StoredDocument) {
  return relatedIdsOf(document)?.flatMap((id) => index.byId(POSTS, id) ?? [])
}

const EXCERPT_LENGTH = 120
const EARLIEST_CUT = 96

function shorten(excerpt: string): string {
  if (excerpt.length <= EXCERPT_LENGTH) return excerpt
  const cut = excerpt.slice(0, EXCERPT_LENGTH).replace(/[\ud800-\udbff]$/, '')
  const lastSpace = cut.lastIndexOf(' ')
  return `${lastSpace > EARLIEST_CUT ? cut.slice(0, lastSpace) : cut}...`
}
