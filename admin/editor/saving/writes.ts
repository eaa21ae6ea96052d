import type { PendingEdit } from '../../../schemas/history'
import { api, ApiError, type Data, type Listed } from '../../api'
import {
  collectionRoute,
  type DocumentAnswer,
  documentRoute,
  type ListedDocument,
} from '../../documents/documents'
import { catchUp } from './catch-up'
import type { Edit } from './edit'
import { settlePlace } from './placing'
import {
  dropPending,
  ifMatch,
  isOvertaken,
  readRemote,
  type Remote,
  toRemote,
  withPending,
} from './remote'
import {
  changedKeys,
  type Changes,
  differs,
  inputFor,
  isSameAt,
  type Snapshot,
  textAt,
  toSnapshot,
  valuesAt,
  withChanges,
} from './snapshot'

const FAULT_OF_FIELDS = [400, 409, 422]
const SLUG_TAKEN = { field: 'slug', message: 'This slug is already in use' }

/**
 * Puts what is on the screen where it belongs: a draft in its file, and in the pending edit
 * whatever is published or breaks a rule. A new document that breaks one stays unsaved.
 */
export async function store(edit: Edit, { isAutosave }: { isAutosave: boolean }): Promise<void> {
  if (edit.state.inDoubt) await (edit.state.remote ? catchUp(edit) : findLostCreation(edit))
  if (edit.state.conflict) return
  await settlePlace(edit)
  const { remote } = edit.state
  if (edit.problems.length === 0 && (!remote || remote.summary.state === 'draft')) {
    const written = remote ? writeFile(edit, remote, { isAutosave }) : create(edit)
    if (await written) return
  }
  if (remote) await writePending(edit, remote)
}

/** Resolves to whether the file took it. `extra` goes along, and is adopted only then. */
export async function writeFile(
  edit: Edit,
  known: Remote,
  { isAutosave = false, extra = {} }: { isAutosave?: boolean; extra?: Changes },
): Promise<boolean> {
  const shown = edit.state.edited
  const sent = withChanges(withSlug(shown, known), extra)
  const options = { headers: ifMatch(known), query: { autosave: isAutosave || undefined } }
  const answer = await sending(edit, sent, () =>
    api.put<DocumentAnswer>(documentRoute(known.summary), inputFor(known.stored, sent), options),
  )
  if (!answer) return false

  const remote = { ...toRemote(answer), pending: known.pending }
  adopt(edit, remote, shown, changedKeys(known.stored, shown), Object.keys(toSnapshot(extra)))
  try {
    // The save is not over while the pending edit that it replaces is still there.
    if (known.pending) doubt(edit, sent)
    await dropPending(remote)
    edit.set({ remote: { ...remote, pending: undefined }, inDoubt: undefined })
    if (known.pending || !remote.summary.hasPending) return true
  } catch (error) {
    if (!isOvertaken(error)) throw error
  }
  // Someone else has a pending edit, which must outlive this save.
  await catchUp(edit)
  return true
}

async function writePending(edit: Edit, known: Remote): Promise<void> {
  const shown = edit.state.edited
  const sent = withSlug(shown, known)
  if (!differs(known.stored, sent)) {
    await dropPending(known)
    edit.set({ remote: { ...known, pending: undefined }, saved: shown })
    return
  }
  const input = inputFor(withPending(known.stored, known.pending), sent)
  const options = { headers: ifMatch(known), query: { version: known.pending?.version ?? 0 } }
  const route = `${documentRoute(known.summary)}/pending`
  doubt(edit, sent)
  const { data } = await api.put<Data<PendingEdit>>(route, input, options)
  edit.set({ remote: { ...known, pending: data }, saved: shown, inDoubt: undefined })
}

async function create(edit: Edit): Promise<boolean> {
  const [shown, collection] = [edit.state.edited, edit.collection.name]
  const made = await sending(edit, shown, () =>
    api.post<{ id: string }>(collectionRoute(collection), inputFor({}, shown)),
  )
  if (made) adopt(edit, await readRemote({ collection, id: made.id }), shown, Object.keys(shown))
  return made !== undefined
}

/** Its slug was free a moment before it was sent, so a draft that has it and the title is ours. */
async function findLostCreation(edit: Edit): Promise<void> {
  const sent = edit.state.inDoubt
  if (!sent) return
  const query = { summary: true, 'filter[slug]': textAt(sent, 'slug') }
  const route = collectionRoute(edit.collection.name)
  const [holder] = (await api.get<Listed<ListedDocument>>(route, { query })).data
  if (holder?.state !== 'draft') return
  const remote = await readRemote(holder)
  const isOurs = holder.title === textAt(sent, 'title').trim()
  if (isOurs && isSameAt('content', sent, remote.stored))
    adopt(edit, remote, sent, Object.keys(sent))
}

/** A slug that was cleared keeps the address. */
function withSlug(snapshot: Snapshot, { summary }: Remote): Snapshot {
  return { ...snapshot, slug: textAt(snapshot, 'slug') || summary.slug }
}

/** Takes over what the server added, but no field that is being typed: it may have been trimmed. */
function adopt(edit: Edit, remote: Remote, shown: Snapshot, typed: string[], extra: string[] = []) {
  const { edited } = edit.state
  const added = changedKeys(shown, remote.stored).filter((key) => !typed.includes(key))
  const taken = [...added, ...extra]
  const untouched = taken.filter((key) => isSameAt(key, shown, edited))
  edit.set({
    ...{ remote, inDoubt: undefined, refusal: undefined },
    saved: withChanges(shown, valuesAt(remote.stored, taken)),
    edited: withChanges(edited, valuesAt(remote.stored, untouched)),
  })
}

/** Resolves to nothing if the server finds fault with the fields, which it notes. */
async function sending<Answer>(edit: Edit, sent: Snapshot, request: () => Promise<Answer>) {
  const shown = edit.state.edited
  doubt(edit, sent)
  try {
    return await request()
  } catch (error) {
    if (!(error instanceof ApiError) || !FAULT_OF_FIELDS.includes(error.status)) throw error
    const general =
      error.code === 'DUPLICATE_SLUG' ? SLUG_TAKEN : { field: '', message: error.message }
    edit.set({ inDoubt: undefined })
    edit.refuse(error.details.length > 0 ? error.details : [general], shown)
    return undefined
  }
}

/** Before another write is tried, the server is asked what became of this one. */
const doubt = (edit: Edit, sent: Snapshot) => edit.set({ inDoubt: sent })
