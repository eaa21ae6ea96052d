import type { Edit } from './edit'
import { joinConflicts, merge, mergePending, withArrived } from './merge'
import { findPendingBase, readRemote, type Remote, stampOf } from './remote'
import { isSlugOfTitle } from './slug'
import { differs, type Snapshot, valuesAt, withChanges } from './snapshot'

/** Reads the document again, and merges what others have done into what is on the screen. */
export async function catchUp(edit: Edit): Promise<void> {
  const known = edit.state.remote
  // An open conflict is with the text that is known. What came later is met once it is resolved.
  if (!known || edit.state.conflict) return
  const remote = await readRemote(known.summary)
  if (stampOf(remote) === stampOf(known)) edit.set({ remote, inDoubt: undefined })
  else if (remote.pending?.version === known.pending?.version) takeFile(edit, known, remote)
  else await takePending(edit, known, remote)
}

/** Someone else has saved, published or discarded the pending edit, and maybe changed the file. */
async function takePending(edit: Edit, known: Remote, remote: Remote): Promise<void> {
  const shared = mergePending(remote, await findPendingBase(remote))
  const base = withArrived(edit.state.saved, edit.state.inDoubt, shared.merged)
  const { mine, slugFollows } = ownSide(edit, remote, base, shared.merged)
  const { merged, conflict } = merge(base, mine, shared.merged)
  // A pending edit has no revisions, so this is the last copy of one that was discarded elsewhere.
  const isLastCopy = known.pending && !remote.pending && differs(mine, merged)
  if (isLastCopy) edit.copies.setAside(edit.id, 'replaced', mine)
  edit.set({
    ...{ remote, slugFollows, saved: shared.merged, edited: merged, inDoubt: undefined },
    conflict: joinConflicts(conflict, shared.conflict),
  })
}

/** Only the file has changed. All that differs from its old text is ours, pending or not. */
export function takeFile(edit: Edit, known: Remote, remote: Remote): void {
  const { saved, inDoubt } = edit.state
  const base = withArrived(known.stored, inDoubt, remote.stored)
  const { mine, slugFollows } = ownSide(edit, remote, base, remote.stored)
  const { merged, conflict } = merge(base, mine, remote.stored)
  edit.set({
    ...{ remote, slugFollows, conflict, edited: merged, inDoubt: undefined },
    saved: remote.pending ? merge(base, saved, remote.stored).merged : remote.stored,
  })
}

/** Once another has published the draft or chosen its slug, one that only followed gives way. */
function ownSide({ state }: Edit, { summary }: Remote, base: Snapshot, theirs: Snapshot) {
  const slugFollows = state.slugFollows && summary.state === 'draft' && isSlugOfTitle(theirs)
  const givesWay = state.slugFollows && !slugFollows
  return { slugFollows, mine: withChanges(state.edited, givesWay ? valuesAt(base, ['slug']) : {}) }
}
