import { PAGES } from '../collections.js'
import type { IndexReader } from '../content-index/reader.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import { slugsFromPath } from '../document/index.js'
import { parentOf } from '../page-tree/ancestry.js'
import { DATA_FOLDER, sitePathOf } from '../source/source.js'

export interface Hidden {
  file: string
  reason: string
}

/** The documents that someone could expect at an address where visitors find nothing, and why not. */
export function findHidden(index: IndexReader, address: string): Hidden[] {
  const slug = address.slice(address.lastIndexOf('/') + 1)
  const placed = index.byAddress(address)
  const candidates = placed
    ? [placed]
    : index.collections.all.flatMap((each) => index.bySlug(each, slug) ?? [])
  const problems = index.problems.ofFiles()

  const documents = candidates.map((document) => {
    const file = sitePathOf(document.path)
    if (document.collection.url === null) return { file, reason: 'Its collection has no "url".' }
    if (document.address === null) {
      return { file, reason: problems.findLast((problem) => problem.file === file)?.message ?? '' }
    }
    if (!placed) return { file, reason: `Its address is ${document.address}.` }
    return { file, reason: whyNotPublic(index, document) }
  })
  const unreadable = problems
    .filter(({ level }) => level === 'error')
    .filter(({ file }) => slugsFromPath(file.slice(DATA_FOLDER.length + 1)).short === slug)
    .map(({ file, line, message }) => ({ file: line ? `${file}:${line}` : file, reason: message }))
  return [...documents, ...unreadable]
}

function whyNotPublic(index: IndexReader, document: StoredDocument, subject = 'It'): string {
  const { fields, dates, isPublic } = document
  if (isPublic) return 'It is a support page, which only lends its text to other routes.'
  if (fields.status !== 'published') return `${subject} is a draft.`
  const time = dates.publishDate?.time ?? 0
  const parent = index.bySlug(PAGES, parentOf(fields) ?? '')
  if (time > Date.now() || !parent)
    return `${subject} is scheduled for ${new Date(time).toISOString()}.`
  return whyNotPublic(index, parent, `Its ancestor "${parent.slug}"`)
}
