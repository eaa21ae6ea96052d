import { useEffect, useState } from 'react'
import type { CollectionSummary } from '../../schemas/collection'
import { refreshDocuments } from '../documents/documents'
import { nounOf } from '../documents/nouns'
import { useUser } from '../session/session'
import { toast } from '../ui/toast'
import { useLatest } from '../ui/use-latest'
import { LocalCopies } from './saving/local-copies'
import { type Opened, openNew, openStored } from './saving/opening'
import type { Saver } from './saving/saver'

/** A server that does not answer must not keep the next document from opening. */
const MOST_WAIT_MS = 4000

/** The last save of the editor that was left. Reading before it ends would show older text. */
let leaving: Promise<unknown> = Promise.resolve()

/** Opens the document that the screen starts with, and saves it when the screen or the tab is left. */
export function useOpened(
  collection: CollectionSummary,
  id: string | undefined,
  onCreated: (id: string) => void,
) {
  const user = useUser()
  const [start] = useState(() => {
    const copies = new LocalCopies(user.id, collection.name)
    return { collection, id, copies, search: location.search }
  })
  const [outcome, setOutcome] = useState<{ opened?: Opened; error?: unknown }>({})
  const [tries, setTries] = useState(0)
  const report = useLatest(onCreated)

  useEffect(() => {
    const left = new AbortController()
    async function open(): Promise<void> {
      await Promise.race([leaving, new Promise((resolve) => setTimeout(resolve, MOST_WAIT_MS))])
      if (left.signal.aborted) return
      const { collection, id, copies, search } = start
      const opened = id
        ? await openStored(collection, copies, id)
        : openNew(collection, copies, search)
      attend(opened.saver, left.signal, (newId) => report.current(newId))
      setOutcome({ opened })
    }
    open().catch((error: unknown) => setOutcome({ error }))
    return () => left.abort()
  }, [start, tries, report])

  function retry(): void {
    setOutcome({})
    setTries(tries + 1)
  }
  return { ...outcome, retry, copies: start.copies }
}

/** Ties the saving to what happens to the tab, until `signal` says that the screen was left. */
function attend(saver: Saver, signal: AbortSignal, onCreated: (id: string) => void): void {
  const { edit } = saver
  let { id } = edit
  const unsubscribe = edit.subscribe(() => {
    if (edit.id === id || edit.id === undefined) return
    id = edit.id
    onCreated(id)
  })

  function onUnload(event: Event): void {
    void saver.save()
    if (edit.isUnsaved && !edit.state.isKept) event.preventDefault()
  }
  const onHidden = () => document.hidden && void saver.save()
  document.addEventListener('visibilitychange', onHidden, { signal })
  addEventListener('focus', () => void saver.refresh(), { signal })
  addEventListener('online', () => void saver.refresh(), { signal })
  addEventListener('beforeunload', onUnload, { signal })
  addEventListener('pagehide', () => edit.keepCopy(), { signal })

  async function close(): Promise<void> {
    unsubscribe()
    await saver.close()
    void refreshDocuments()
    if (!edit.isUnsaved && !edit.state.conflict) return
    const noun = nounOf(edit.collection)
    const where = edit.id ? `this ${noun} again` : `a new ${noun}`
    if (edit.state.isKept) toast(`Unsaved text is kept in this browser. Open ${where} to go on.`)
    else toast('Your last changes could be neither saved nor kept.', { isError: true })
  }
  const leave = () => void (leaving = close())
  if (signal.aborted) leave()
  else signal.addEventListener('abort', leave)
}
