import type { MediaFile } from '../../schemas/media'
import { api, path } from '../api'
import { queryClient, refresh } from '../api/query-client'
import { refreshDocuments } from '../documents/documents'
import { restoreDeleted } from '../trash/restoring'
import { rescueFocus } from '../ui/lost-focus'
import { toast } from '../ui/toast'
import { plural } from '../ui/words'
import { nameOf } from './files'

export const describeFiles = ([first, ...others]: MediaFile[]) =>
  first && others.length === 0 ? `“${nameOf(first)}”` : plural(others.length + 1, 'file')

/** Of the files that went to the trash from this tab, whose texts can no longer be saved. */
export const deletedIds = new Set<string>()

/** Only the lists: asking again for a file that is gone would be an error. */
const refreshLists = () =>
  queryClient.invalidateQueries({
    predicate: ({ queryKey }) => queryKey[0] === 'media' && typeof queryKey[1] !== 'string',
  })

/** If one fails, those before it are still reported to `onGone`, and can be brought back. */
export async function moveToTrash(
  files: MediaFile[],
  clean: boolean,
  onGone: (files: MediaFile[]) => void,
): Promise<void> {
  const gone: MediaFile[] = []
  let hasCleaned = false
  try {
    for (const file of files) {
      const { referencesRemoved } = await api.delete<{ referencesRemoved: number }>(
        path`/media/${file.id}`,
        { query: { clean } },
      )
      gone.push(file)
      deletedIds.add(file.id)
      hasCleaned ||= referencesRemoved > 0
    }
  } finally {
    if (gone.length > 0) {
      onGone(gone)
      const action = { label: 'Undo', run: () => restore(gone, hasCleaned) }
      toast(`Moved ${describeFiles(gone)} to the trash.`, { action })
    }
    void refreshLists().then(() => rescueFocus(() => document.querySelector('.media-grid')))
    void refreshDocuments()
  }
}

async function restore(files: MediaFile[], wereCleaned: boolean): Promise<void> {
  const notes = wereCleaned
    ? ['The documents stay cleaned: their revisions have the old text.']
    : []
  try {
    for (const file of files) {
      const restored = await restoreDeleted(null, file.id)
      if (!restored) throw new Error(`${describeFiles([file])} is no longer in the trash.`)
      if (restored.note) notes.push(restored.note)
    }
  } finally {
    await refresh('/media', '/trash', '/problems')
  }
  toast([`Restored ${describeFiles(files)}.`, ...notes].join(' '))
}
