// What the editor tells, and offers, once a deed is done.
import { refreshDocuments } from '../documents/documents'
import { onSite, openTab } from '../place'
import { toast, toastError } from '../ui/toast'
import { discard } from './saving/deeds'
import type { Edit } from './saving/edit'
import type { Saver } from './saving/saver'
import { changesBetween } from './saving/snapshot'

export function announcePublished({ state }: Edit, what: 'document' | 'changes'): void {
  const { state: now, url } = state.remote?.summary ?? {}
  const done = what === 'changes' ? 'Changes published' : 'Published'
  if (now === 'scheduled')
    return toast(what === 'changes' ? `${done}. It stays scheduled.` : 'Scheduled.')
  if (now === 'hidden') return toast(`${done}, but hidden until the page above it is public.`)
  toast(`${done}.`, url ? { action: { label: 'View', run: () => openTab(onSite(url)) } } : {})
}

export function discardWithUndo(saver: Saver): void {
  const { edit } = saver
  discard(saver).then((discarded) => {
    const changes = changesBetween(edit.state.edited, discarded)
    // Saved here and now, since the editor may have been left meanwhile.
    function run(): Promise<void> {
      edit.change(changes)
      return saver.save().then(refreshDocuments)
    }
    toast('Changes discarded.', { action: { label: 'Undo', run } })
  }, toastError)
}
