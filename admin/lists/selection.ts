import { useState } from 'react'

/** Which of the rows on screen are ticked. Another `view` starts with none. */
export function useSelection(rowIds: string[], view: string) {
  const [kept, keep] = useState({ view, ids: [] as string[], anchor: '' })
  if (kept.view !== view) keep({ view, ids: [], anchor: '' })
  const ids = rowIds.filter((id) => kept.ids.includes(id))
  const set = (next: string[], anchor = '') => keep({ view, ids: next, anchor })

  /** With `isRange`, all the rows from the one that was last toggled go along. */
  function toggle(id: string, isRange: boolean): void {
    const [here, anchor] = [rowIds.indexOf(id), rowIds.indexOf(kept.anchor)]
    const from = isRange && anchor !== -1 ? anchor : here
    const range = rowIds.slice(Math.min(from, here), Math.max(from, here) + 1)
    const others = ids.filter((each) => !range.includes(each))
    set(ids.includes(id) ? others : [...others, ...range], id)
  }
  return { ids, set, toggle }
}
