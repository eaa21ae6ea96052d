import { useState, useSyncExternalStore } from 'react'
import type { CollectionSummary } from '../../schemas/collection'
import { readStored, writeStored } from '../ui/browser-storage'

type Pane = 'preview' | 'details'
type Open = Record<Pane, boolean>

const NONE: Open = { preview: false, details: false }
const STORED_AS = 'editor panes'

/** Below it, the preview takes the place of the text and the details are a drawer. */
const narrow = matchMedia('(width < 56rem)')

function onResize(listener: () => void): () => void {
  narrow.addEventListener('change', listener)
  return () => narrow.removeEventListener('change', listener)
}

const recall = (): Open => ({ ...NONE, details: true, ...(readStored(STORED_AS) as Partial<Open>) })

export type Panes = ReturnType<typeof usePanes>

/** What is open beside the text. A wide window remembers it, and a narrow one starts on the text. */
export function usePanes({ url }: CollectionSummary) {
  const isNarrow = useSyncExternalStore(onResize, () => narrow.matches)
  const [beside, setBeside] = useState(recall)
  const [over, setOver] = useState(NONE)
  const [open, setOpen] = isNarrow ? [over, setOver] : [beside, setBeside]
  const canPreview = url !== null
  const preview = open.preview && canPreview

  return {
    ...{ isNarrow, canPreview, preview, details: open.details },
    isColumnCovered: isNarrow && preview,
    toggle(pane: Pane): void {
      const next = { ...open, [pane]: !open[pane] }
      setOpen(next)
      if (!isNarrow) writeStored(STORED_AS, next)
    },
    /** Where both cannot be seen at once, the column comes first. */
    reveal({ details, column }: { details: boolean; column: boolean }): void {
      if (isNarrow) setOver({ preview: false, details: details && !column })
      else if (details) setBeside((before) => ({ ...before, details }))
    },
  }
}
