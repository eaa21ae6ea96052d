import { useMutation } from '@tanstack/react-query'
import { useState } from 'react'
import type { MenuItem } from '../../schemas/menu'
import { api, ApiError, type Data } from '../api'
import { refresh } from '../api/query-client'
import { useKeptDraft } from '../site-file/use-kept-draft'
import { type Entry, isSameMenu, toEntries, toItems } from './entries'

interface Draft {
  /** The stored menu that the work started from. */
  base: Entry[]
  entries: Entry[]
}

/** Resolves to false, and saves nothing, if the stored menu is no longer `base`. */
async function saveUnlessOvertaken({ base, entries }: Draft): Promise<boolean> {
  let version = '*'
  const current = await api.get<Data<MenuItem[]>>('/menu', { onVersion: (tag) => (version = tag) })
  if (!isSameMenu(toEntries(current.data), base)) return false
  try {
    await api.put('/menu', toItems(entries), { headers: { 'if-match': version } })
    return true
  } catch (error) {
    if (error instanceof ApiError && error.status === 412) return false
    throw error
  }
}

/** The menu as it is being edited, and how that relates to the one that is stored. */
export function useMenuDraft(items: MenuItem[]) {
  const stored = toEntries(items)
  const { draft: kept, setDraft, restoredNotice } = useKeptDraft<Draft>('menu')
  const [earlier, setEarlier] = useState<{ draft?: Draft; deed: string }[]>([])
  const draft = kept && !isSameMenu(kept.entries, stored) ? kept : undefined
  const { base, entries } = draft ?? { base: stored, entries: stored }

  const saving = useMutation({
    async mutationFn(sent: Draft) {
      const isSaved = await saveUnlessOvertaken(sent)
      await refresh('/menu')
      return isSaved
    },
    onSuccess(isSaved, sent) {
      if (!isSaved) return
      setEarlier([])
      // What was changed while the save was on its way is still unsaved.
      const isAll = !kept || isSameMenu(kept.entries, sent.entries)
      setDraft(isAll ? undefined : { base: sent.entries, entries: kept.entries })
    },
    onError: () => void refresh('/problems'),
  })

  function replace(next: Draft | undefined, deed: string): void {
    setEarlier([...earlier, { draft, deed }])
    setDraft(next && !isSameMenu(next.entries, stored) ? next : undefined)
    if (!saving.isPending) saving.reset()
  }

  return {
    ...{ entries, saving, restoredNotice: draft && restoredNotice },
    isChanged: draft !== undefined,
    /** The last change that can be undone, in words. */
    lastDeed: earlier.at(-1)?.deed,
    /** Someone else's change, if one came while this work was unsaved. */
    conflict: saving.isPending || isSameMenu(base, stored) ? undefined : { base, stored },
    edit: (next: Entry[], deed: string) => replace({ base, entries: next }, deed),
    discard: () => replace(undefined, 'Discarded your changes'),
    save: () => saving.mutate({ base, entries }),
    overwrite: () => saving.mutate({ base: stored, entries }),
    undo: (): void => {
      if (earlier.length === 0 || saving.isPending) return
      setDraft(earlier.at(-1)?.draft)
      setEarlier(earlier.slice(0, -1))
    },
  }
}
