import { useMutation } from '@tanstack/react-query'
import { useState } from 'react'
import type { MenuItem } from '../../schemas/menu'
import { api, type Data } from '../api'
import { refresh } from '../api/query-client'
import { useKeptDraft } from '../site-file/use-kept-draft'
import { type Entry, isSameMenu, toEntries, toItems } from './entries'

interface Draft {
  /** The stored menu that the work started from. */
  base: Entry[]
  entries: Entry[]
}

/** The menu as it is being edited, and how that relates to the one that is stored. */
export function useMenuDraft(items: MenuItem[]) {
  const stored = toEntries(items)
  const { draft: kept, setDraft, restoredNotice } = useKeptDraft<Draft>('menu')
  const [earlier, setEarlier] = useState<{ draft?: Draft; deed: string }[]>([])
  const draft = kept && !isSameMenu(kept.entries, stored) ? kept : undefined
  const { base, entries } = draft ?? { base: stored, entries: stored }

  const saving = useMutation({
    /** Resolves to false, and saves nothing, if the stored menu is no longer `sent.base`. */
    async mutationFn(sent: Draft) {
      const current = await api.get<Data<MenuItem[]>>('/menu')
      const isCurrent = isSameMenu(toEntries(current.data), sent.base)
      if (isCurrent) await api.put('/menu', toItems(sent.entries))
      await refresh('/menu')
      return isCurrent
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
