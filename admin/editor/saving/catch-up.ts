import type { Edit } from './edit'
import { joinConflicts, merge, mergePending, withArrived } from './merge'
import { findPendingBase, readRemote, type Remote, stampOf } from './remote'
import { isSlugOfTitle } from './slug'
import { differs } from './snapshot'

/** Reads the document again, and merges what others have done into what is on the screen. */
export async function catchUp(edit: Edit): Promise<void> {
  const known = edit.state.remote
  if (!known) return
  const remote = await readRemote(known.summary)
  if (stampOf(remote) === stampOf(known)) return edit.set({ remote, inDoubt: undefined })

  const isOwnPending = remote.pending?.version === known.pending?.version
  if (isOwnPending) return takeFile(edit, known, remote)

  const shared = mergePending(remote, await findPendingBase(remote))
  const { saved, edited, inDoubt } = edit.state
  const { merged, conflict } = merge(
    withArrived(saved, inDoubt, shared.merged),
    edited,
    shared.merged,
  )
  // A pending edit has no revisions, so this may be the last copy of it.
  if (known.pending && differs(edited, merged)) edit.copies.setAside(edit.id, 'replaced', edited)
  edit.set({
    ...{ remote, saved: shared.merged, edited: merged, inDoubt: undefined },
    conflict: joinConflicts(conflict, shared.conflict),
    slugFollows: stillFollows(edit, remote),
  })
}

/** Only the file has changed. All that differs from its old text is ours, pending or not. */
export function takeFile(edit: Edit, known: Remote, remote: Remote): void {
  const { saved, edited, inDoubt } = edit.state
  const base = withArrived(known.stored, inDoubt, remote.stored)
  const { merged, conflict } = merge(base, edited, remote.stored)
  edit.set({
    ...{ remote, conflict, edited: merged, inDoubt: undefined },
    saved: remote.pending ? merge(base, saved, remote.stored).merged : remote.stored,
    slugFollows: stillFollows(edit, remote),
  })
}

function stillFollows({ state }: Edit, { summary, stored }: Remote): boolean {
  return state.slugFollows && summary.state === 'draft' && isSlugOfTitle(stored)
}
