import { useEffect, useRef, useState } from 'react'
import type { CollectionSummary } from '../../schemas/collection'
import type { DocumentSummary } from '../../schemas/document'
import { refreshDocuments } from '../documents/documents'
import { inSentence, titleOf } from '../documents/nouns'
import { useUndoKey } from '../ui/shortcut'
import { toast, toastError } from '../ui/toast'
import { plural } from '../ui/words'
import { type Action, apply, type Outcome, revert } from './bulk'

/** What did not go as asked, with a line for each document. */
export interface Setback {
  summary: string
  lines: { title: string; text: string }[]
}

const WORDS = {
  publish: { done: 'published', needless: 'Published already' },
  draft: { done: 'unpublished', needless: 'Not published anyway' },
  delete: { done: 'moved to the trash', needless: 'Gone already' },
}

/** Runs an action on documents, tells how it went, and offers to undo it. */
export function useBulk({ name, label, singular }: CollectionSummary) {
  const [running, setRunning] = useState<Action>()
  const [setback, setSetback] = useState<Setback>()
  /** Undefined once the list has left the screen, which a toast's Undo outlives. */
  const shown = useRef<{ undo?: () => Promise<void> }>()
  useEffect(() => {
    shown.current = {}
    return () => (shown.current = undefined)
  }, [])
  useUndoKey(() => void shown.current?.undo?.().catch(toastError))

  const count = (number: number) => plural(number, inSentence(singular), inSentence(label))

  function tell({ failures, notes }: Outcome, done: string, documents: DocumentSummary[]): void {
    const lines = [...failures, ...notes].map(({ id, text }) => {
      return { title: titleOf(documents.find((each) => each.id === id) ?? { title: id }), text }
    })
    const summary =
      failures.length > 0
        ? `${count(failures.length)} could not be ${done}.`
        : `${count(notes.length)} came back changed.`
    if (shown.current) setSetback(lines.length > 0 ? { summary, lines } : undefined)
    else if (lines[0]) toast(`${summary} ${lines[0].title}: ${lines[0].text}`, { isError: true })
    // The server has answered, so the toast need not wait for the list.
    void refreshDocuments()
  }

  function undoOf(action: Action, documents: DocumentSummary[], changedIds: string[]) {
    // Emptied while an undo runs, so that the button and the key never both take effect.
    let ids = changedIds
    return async function undo(): Promise<void> {
      const wanted = ids
      if (wanted.length === 0) return
      ids = []
      const outcome = await revert(name, action, wanted).catch((error: unknown) => {
        ids = wanted
        throw error
      })
      ids = outcome.failures.map(({ id }) => id)
      tell(outcome, 'put back', documents)
      if (ids.length < wanted.length) toast(`${count(wanted.length - ids.length)} put back.`)
    }
  }

  /** Resolves to the ids of those for which it failed. */
  async function run(action: Action, documents: DocumentSummary[]): Promise<string[]> {
    const { done, needless } = WORDS[action]
    const ids = documents.map(({ id }) => id)
    setRunning(action)
    try {
      const outcome = await apply(name, action, ids)
      const { changedIds, failures } = outcome
      tell(outcome, done, documents)
      if (changedIds.length > 0) {
        const undo = undoOf(action, documents, changedIds)
        if (shown.current) shown.current.undo = undo
        const changed = documents.filter(({ id }) => changedIds.includes(id))
        const message = `${count(changedIds.length)} ${done}.${waitingIn(action, changed)}`
        toast(message, { action: { label: 'Undo', run: undo } })
      } else if (failures.length === 0) toast(`${needless}, so nothing changed.`)
      return failures.map(({ id }) => id)
    } catch (error) {
      toastError(error)
      return ids
    } finally {
      setRunning(undefined)
    }
  }

  return { run, running, setback, dismiss: () => setSetback(undefined) }
}

function waitingIn(action: Action, changed: DocumentSummary[]): string {
  const later = changed.filter(({ publishDate }) => Date.parse(publishDate ?? '') > Date.now())
  if (action !== 'publish' || later.length === 0) return ''
  return later.length === 1 ? ' 1 waits for its date.' : ` ${later.length} wait for their dates.`
}
