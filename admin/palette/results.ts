import type { Overview } from '../../schemas/document'
import { useGet } from '../api/query-client'
import { useAfterPause } from '../ui/use-after-pause'
import { type Entry, matching, useActions, useDocumentEntries, useScreens } from './entries'

const PAUSE_MS = 100
const [RECENT, FOUND] = [5, 12]

/** What the palette offers for a text. While `isSearching`, the documents are an earlier text's. */
export function useResults(text: string) {
  const search = useAfterPause(text, PAUSE_MS)
  const query = { search, limit: search === '' ? RECENT : FOUND }
  const found = useGet<Overview>('/documents', query, { keepsPrevious: true })
  const documents = useDocumentEntries(found.data?.data ?? [])
  const [screens, actions] = [matching(useScreens(), text), matching(useActions(), text)]

  // What needs no server comes first, so that an answer moves nothing under the user's finger.
  const groups: Record<string, Entry[]> =
    text === ''
      ? { Recent: documents, Actions: actions, 'Go to': screens }
      : { 'Go to': screens, Actions: actions, Documents: documents }
  return {
    groups: Object.entries(groups).filter(([, entries]) => entries.length > 0),
    documents,
    isSearching: search !== text || found.isPending || found.isPlaceholderData,
    unseen: search === '' ? 0 : (found.data?.meta.total ?? 0) - documents.length,
    error: found.error,
  }
}
