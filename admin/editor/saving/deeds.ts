import type { Restored } from '../../../schemas/history'
import { api } from '../../api'
import { collectionRoute, type DocumentAnswer, documentRoute } from '../../documents/documents'
import { restoreDeleted } from '../../trash/restoring'
import { catchUp, takeFile } from './catch-up'
import type { Edit } from './edit'
import { placeByTitle, settlePlace } from './placing'
import {
  dropPending,
  ifMatch,
  listRevisions,
  type Named,
  readRevision,
  type Remote,
  toRemote,
} from './remote'
import type { Saver } from './saver'
import {
  type Changes,
  differs,
  inputFor,
  type Snapshot,
  textAt,
  valuesAt,
  withChanges,
} from './snapshot'
import { store, writeFile } from './writes'

/** What decides where a document is and when it is public. No earlier text brings these back. */
const STANDING = ['slug', 'publishDate', 'pageType', 'parentPage', 'aliases']
/** Other systems' names for the status and the date. */
const STAND_INS = ['draft', 'published', 'date']

export const withStandingOf = (current: Snapshot, earlier: Snapshot): Snapshot =>
  withChanges(earlier, valuesAt(current, [...STANDING, ...STAND_INS]))

function remoteOf({ state }: Edit): Remote {
  if (state.conflict) throw new Error('This was changed elsewhere too. Choose what to keep first.')
  if (!state.remote) throw new Error('This has not been saved yet.')
  return state.remote
}

/**
 * Writes all that is on the screen to the file, as published. `at` is an ISO date, `now`, or
 * `as-dated`. Without it the status stays too. Resolves to false if a field is at fault.
 */
export function publish(saver: Saver, at?: string): Promise<boolean> {
  const { edit } = saver
  let seen: number | undefined
  return saver.run(async () => {
    edit.set({ refusal: undefined })
    if (!edit.state.remote) await store(edit, { isAutosave: false })
    if (!edit.state.remote) return false
    seen ??= edit.state.remote.pending?.version ?? 0
    await catchUp(edit)
    if (![undefined, seen].includes(remoteOf(edit).pending?.version)) {
      throw new Error('More changes were made elsewhere. Look them over, then publish again.')
    }
    await settlePlace(edit)
    if (edit.problems.length > 0) return false

    const extra: Changes = at === undefined ? {} : { status: 'published' }
    if (at && at !== 'as-dated') extra.publishDate = at === 'now' ? new Date().toISOString() : at
    if (!(await writeFile(edit, remoteOf(edit), { extra }))) return false
    edit.set({ slugFollows: false })

    const { state, updatedAt } = edit.state.remote.summary
    // This machine's clock is ahead of the server's.
    if (at === 'now' && state === 'scheduled') await setOnly(edit, { publishDate: updatedAt })
    return true
  })
}

/** Works even while the edits break a rule. They then follow into the draft when they can. */
export async function unpublish(saver: Saver): Promise<void> {
  await saver.run(() => setOnly(saver.edit, { status: 'draft' }))
  if (saver.edit.state.remote?.pending) await saver.save({ isAsked: true })
}

async function setOnly(edit: Edit, metadata: Changes): Promise<void> {
  const known = remoteOf(edit)
  const [route, headers] = [documentRoute(known.summary), ifMatch(known)]
  const answer = await api.put<DocumentAnswer>(route, { metadata }, { headers })
  takeFile(edit, known, { ...toRemote(answer), pending: known.pending })
}

/** Goes back to what the file holds. Resolves to what was given up. */
export function discard(saver: Saver): Promise<Snapshot> {
  const { edit } = saver
  return saver.run(async () => {
    const remote = remoteOf(edit)
    await dropPending(remote)
    const [{ edited }, { stored }] = [edit.state, remote]
    edit.copies.setAside(edit.id, 'discarded', edited)
    edit.set({ remote: { ...remote, pending: undefined }, saved: stored, edited: stored })
    return edited
  })
}

/** Ends a conflict with these values for its fields. Each side that loses anything is set aside. */
export async function resolve(saver: Saver, values: Changes): Promise<void> {
  const { edit } = saver
  const { edited: mine, conflict } = edit.state
  const edited = withChanges(mine, values)
  const theirs = withChanges(mine, conflict ? valuesAt(conflict.theirs, conflict.keys) : {})
  if (differs(mine, edited)) setAsideOrThrow(edit, mine)
  if (differs(theirs, edited)) edit.copies.setAside(edit.id, 'theirs', theirs)
  edit.set({ edited, conflict: undefined })
  return saver.save({ isAsked: true })
}

function setAsideOrThrow(edit: Edit, mine: Snapshot): void {
  if (edit.copies.setAside(edit.id, 'mine', mine)) return
  throw new Error(
    'This browser has no room to keep your version. Keep yours first: theirs stays in the history.',
  )
}

/**
 * Brings back an earlier text. A draft gets the whole file of revision `number`, comments too.
 * Anything else only gets it on the screen, from where it waits to be published.
 */
export async function restore(saver: Saver, earlier: Snapshot, number?: number): Promise<void> {
  const { edit } = saver
  await saver.save()
  await saver.run(async () => {
    const [known, { edited }] = [remoteOf(edit), edit.state]
    const isAllInFile = !known.pending && !edit.isUnsaved
    if (number === undefined || !isAllInFile || known.summary.state !== 'draft') {
      if (!isAllInFile) edit.copies.setAside(edit.id, 'replaced', edited)
      edit.replace(withStandingOf(edited, earlier))
      return
    }
    const route = `${documentRoute(known.summary)}/revisions/${number}/restore`
    const remote = toRemote(await api.post<DocumentAnswer>(route, {}, { headers: ifMatch(known) }))
    edit.set({ remote, saved: remote.stored, edited: remote.stored })
  })
  if (edit.isUnsaved) await saver.save({ isAsked: true })
}

export async function moveToTrash(saver: Saver): Promise<void> {
  await saver.save()
  await saver.run(async () => {
    const remote = remoteOf(saver.edit)
    await api.delete(documentRoute(remote.summary), { headers: ifMatch(remote) })
  })
}

/** From the trash, or if its file cannot be read, from the last revision that can. */
export async function bringBack(named: Named): Promise<Pick<Restored, 'id' | 'note'>> {
  const restored = await restoreDeleted(named.collection, named.id)
  if (restored) return restored

  for (const { number } of await listRevisions(named)) {
    if (!(await readRevision(named, number)).metadata) continue
    const route = `${documentRoute(named)}/revisions/${number}/restore`
    return { id: (await api.post<DocumentAnswer>(route)).meta.id }
  }
  throw new Error('Neither the trash nor the history has it any more.')
}

/** A new draft with this text, and none of its dates or old addresses. */
export async function saveAsDraft(collection: string, snapshot: Snapshot): Promise<Named> {
  const title = textAt(snapshot, 'title').trim() || 'Untitled'
  const { slug } = await placeByTitle(collection, { ...snapshot, title })
  const own = { title, slug, publishDate: null, createdAt: null, aliases: null }
  const input = inputFor({}, withChanges(snapshot, own))
  const { id } = await api.post<{ id: string }>(collectionRoute(collection), input)
  return { collection, id }
}
