import type { CollectionSummary } from '../../../schemas/collection'
import { Edit } from './edit'
import { type LocalCopies, type LocalCopy, removeCopy } from './local-copies'
import { mergePending } from './merge'
import { findPendingBase, readRemote, stampOf } from './remote'
import { Saver } from './saver'
import { isSlugOfTitle } from './slug'
import { maySlugFollow } from './slug-history'
import { differs, type Snapshot, textAt, valuesAt, withChanges } from './snapshot'

/** Unsaved text that this browser had for the document. */
export interface Recovery {
  copy: LocalCopy
  /** What was on the screen before the copy was put there. Absent if the document has changed since. */
  replaced?: Snapshot
}

export interface Opened {
  saver: Saver
  recovery?: Recovery
}

/** A new document has the declared defaults, and a page the place that the address gives it. */
export function openNew(collection: CollectionSummary, copies: LocalCopies, search: string) {
  const defaults = Object.entries(collection.fields).map(
    ([name, field]) => [name, field.default ?? null] as const,
  )
  const asked = new URLSearchParams(collection.name === 'pages' ? search : '')
  const parentPage = asked.get('parent') || null
  const pageType = parentPage || asked.get('pageType') === 'custom' ? 'custom' : null
  const edited = withChanges(Object.fromEntries(defaults), { pageType, parentPage, content: '' })
  return recover(new Edit(collection, copies, { edited, slugFollows: true }))
}

export async function openStored(collection: CollectionSummary, copies: LocalCopies, id: string) {
  const remote = await readRemote({ collection: collection.name, id })
  const [base, mayFollow] = await Promise.all([
    findPendingBase(remote),
    maySlugFollow(remote).catch(() => false),
  ])
  const { merged: edited, conflict } = mergePending(remote, base)
  const slugFollows = mayFollow && isSlugOfTitle(edited)
  return recover(new Edit(collection, copies, { remote, edited, conflict, slugFollows }))
}

export function withCopy(snapshot: Snapshot, copy: LocalCopy): Snapshot {
  return withChanges(snapshot, valuesAt(copy.snapshot, copy.changed))
}

function recover(edit: Edit): Opened {
  const saver = new Saver(edit)
  const { edited, remote, conflict, slugFollows } = edit.state
  const unsaved = edit.copies.list(edit.id).filter(({ reason }) => reason === 'unsaved')
  const isNews = (copy: LocalCopy) => differs(edited, withCopy(edited, copy))
  // Its last save arrived after all.
  for (const copy of unsaved) if (!isNews(copy)) removeCopy(copy)

  const copy = unsaved.find(isNews)
  if (!copy) return { saver }
  if (conflict || copy.stamp !== stampOf(remote)) return { saver, recovery: { copy } }

  const restored = withCopy(edited, copy)
  const isChosen = textAt(restored, 'slug') !== '' && !isSlugOfTitle(restored)
  edit.set({ edited: restored, slugFollows: slugFollows && !isChosen })
  edit.keepCopy()
  if (edit.state.isKept) removeCopy(copy)
  return { saver, recovery: { copy, replaced: edited } }
}
