import type { DocumentSummary } from '../../schemas/document'
import type { JsonObject } from '../../schemas/json'
import { path } from '../api'
import { refresh } from '../api/query-client'

/** What a list gives with `summary=true`. */
export type ListedDocument = DocumentSummary & { frontmatter: JsonObject }

/** What reading or saving a document gives. `data` is its front matter, `content` and `type`. */
export interface DocumentAnswer {
  data: JsonObject
  meta: DocumentSummary
}

type Named = Pick<DocumentSummary, 'collection' | 'id'>

export const collectionRoute = (collection: string) => path`/collections/${collection}`
export const documentRoute = ({ collection, id }: Named) => path`/collections/${collection}/${id}`

/** Declared collections have a path of their own, so that none can take a screen's name. */
export function listScreen(collection: string): string {
  return collection === 'posts' || collection === 'pages'
    ? `/${collection}`
    : collectionRoute(collection)
}

export const editorScreen = ({ collection, id }: Named) => listScreen(collection) + path`/${id}`

/** An id can be any text, "new" too, so a new document's screen is not below its list. */
export const newDocumentScreen = (collection: string) => path`/new/${collection}`

/** Call this after any change to documents. */
export const refreshDocuments = () =>
  refresh('/collections', '/documents', '/terms', '/pending', '/trash', '/problems')
