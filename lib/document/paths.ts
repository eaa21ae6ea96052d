// Paths are relative to `content/data`, with `/`. Their first segment is the collection's folder.
import { hash } from 'node:crypto'
import { startOfDay } from '../dates/days.js'
import { slugFromName } from '../slugs.js'

const EXTENSION = /\.(?:md|markdown)$/i
/** Office's lock files, Hugo's section pages, and the copies that `git mergetool` leaves. */
const NOT_A_DOCUMENT = /^~\$|^_index\.\w+$|[._](?:BACKUP|BASE|LOCAL|REMOTE)_\d+\.\w+$/i
const HIDDEN_SEGMENT = /(?:^|\/)(?:\.|__MACOSX\/)/
const DATE_PREFIX = /^(\d{4})-(\d\d?)-(\d\d?)(?:[-_ ]|$)/

/** Whether a file is a document, as opposed to something that an editor or a system left there. */
export function isDocumentPath(path: string): boolean {
  const name = path.slice(path.lastIndexOf('/') + 1)
  return EXTENSION.test(name) && !NOT_A_DOCUMENT.test(name) && !HIDDEN_SEGMENT.test(path)
}

/** Whether a file is where Jekyll keeps its drafts. */
export function isInDraftsFolder(path: string): boolean {
  return /(?:^|\/)_drafts\//i.test(path)
}

/** The id of a document that states none: 16 hex digits, the same on every machine. */
export function idFromPath(path: string): string {
  return hash('sha256', path.normalize('NFC'), 'hex').slice(0, 16)
}

/** The slugs of a document that states none: `short` unless another file has it too, then `long`. */
export function slugsFromPath(path: string): { short: string; long: string } {
  return {
    short: slugFromName(nameOf(path).title),
    long: slugFromName(segmentsOf(path).join('-')),
  }
}

/** What the file's name, or the folder's for `index.md`, says: a title and perhaps a date. */
export function nameOf(path: string): { title: string; date?: string } {
  const name = (segmentsOf(path).at(-1) ?? '').normalize('NFC')
  const [prefix = '', year = '', month = '', day = ''] = DATE_PREFIX.exec(name) ?? []
  if (startOfDay(Number(year), Number(month), Number(day)) === undefined) return { title: name }
  const date = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`
  return { title: name.slice(prefix.length).trim() || name, date }
}

function segmentsOf(path: string): string[] {
  const segments = path.replace(EXTENSION, '').split('/')
  if (segments.length > 1) segments.shift()
  if (segments.length > 1 && segments.at(-1)?.toLowerCase() === 'index') segments.pop()
  return segments
}
