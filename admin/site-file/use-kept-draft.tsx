import { useEffect, useState } from 'react'
import { useUser } from '../session/session'
import { readStored, writeStored } from '../ui/browser-storage'
import { askBeforeLeaving } from '../ui/leaving'
import { Notice } from '../ui/notice'
import { Time } from '../ui/time'

interface Kept<Draft> {
  draft: Draft
  editedAt: number
}

/** Unsaved work, which this browser keeps for this user until it is saved or discarded. */
export function useKeptDraft<Draft>(name: string) {
  const key = `unsaved ${name} ${useUser().id}`
  const [found, setFound] = useState(() => readStored(key) as Kept<Draft> | null | undefined)
  const [kept, setKept] = useState(found)
  const [isAtRisk, setAtRisk] = useState(false)

  useEffect(() => askBeforeLeaving(() => isAtRisk), [isAtRisk])

  function setDraft(draft: Draft | undefined): void {
    const next = draft && { draft, editedAt: Date.now() }
    setKept(next)
    if (!next) setFound(undefined)
    setAtRisk(!writeStored(key, next) && next !== undefined)
  }

  const restoredNotice = found && (
    <Notice>
      Your unsaved changes (<Time value={found.editedAt} />) are back. They are not on the site
      until you save.
    </Notice>
  )
  return { draft: kept?.draft, setDraft, restoredNotice }
}
