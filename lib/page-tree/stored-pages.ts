import { PAGES } from '../collections.js'
import type { IndexReader } from '../content-index/reader.js'
import { type StoredDocument, titleOf } from '../content-index/stored-document.js'
import { type Ancestry, parentOf, traceAncestry, type TreePage } from './ancestry.js'
import type { PageLink } from './navigation.js'

export interface StoredTreePage extends TreePage {
  document: StoredDocument
}

export const isCustom = (page: StoredDocument | undefined): page is StoredDocument =>
  page?.fields.pageType === 'custom'

export function linkTo(page: StoredDocument): PageLink {
  const { id, slug, address, dates } = page
  const time = dates.publishDate?.time ?? 0
  return { id, title: titleOf(page), slug, address: address ?? '', time }
}

/** The custom page that this one names as its parent. */
export function findParent(index: IndexReader, page: StoredDocument): StoredDocument | undefined {
  const slug = parentOf(page.fields)
  const parent = slug === null ? undefined : index.bySlug(PAGES, slug)
  return isCustom(parent) ? parent : undefined
}

/** A page's ancestry as it is, or as it would be if `moved` had its new parent. */
export function traceStored(
  index: IndexReader,
  page: StoredDocument,
  moved?: TreePage,
): Ancestry<StoredTreePage> {
  const inTree = (document: StoredDocument): StoredTreePage => {
    const { slug, fields } = document
    return { document, slug, parent: slug === moved?.slug ? moved.parent : parentOf(fields) }
  }
  return traceAncestry(inTree(page), (slug) => {
    const found = index.bySlug(PAGES, slug)
    return isCustom(found) ? inTree(found) : undefined
  })
}
