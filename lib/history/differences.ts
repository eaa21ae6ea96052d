import { newId } from '../accounts/secrets.js'
import { actorColumns, DISK } from '../events/actors.js'
import type { NewEvent } from '../events/event-log.js'
import type { State } from '../state/tables.js'
import type { Cause } from '../write-road/trip.js'
import { eventsBetween, type Head } from './heads.js'
import { addFirstRevisions, addRevision, type NewRevision } from './revisions.js'

/** How a document differs from what history last saw. */
export interface Difference extends Cause {
  before?: Head
  /** Absent if it was deleted. */
  after?: Head
  /** The file, if its text may be new. */
  bytes?: Buffer
  /** It was there before history began. */
  isFound?: boolean
}

const PAST = ['revisions', 'pending_edits'] as const

/** Both halves of a rename are recorded within this time, even among thousands. */
const LONGEST_RENAME_MS = 5 * 60_000

interface Rules {
  basePath: string
  mostRevisions: number
}

/** Moves the heads, keeps the texts, and returns the events that this stands for. */
export async function storeDifferences(
  state: State,
  differences: Difference[],
  rules: Rules,
): Promise<NewEvent[]> {
  const newcomers = await withoutPast(state, differences)
  const revisions = newcomers.flatMap((each) => revisionOf(each) ?? [])
  if (revisions.length > 0) {
    await state
      .insertInto('heads')
      .values(revisions.map(({ head }) => head))
      .execute()
    await addFirstRevisions(state, revisions)
  }
  for (const difference of differences.filter((each) => !newcomers.includes(each))) {
    const { before, after } = difference
    if (before) await moveHead(state, before, after)
    else if (after) await addHead(state, after)
    if (before && !after) await moveToTrash(state, before, difference)
    const revision = revisionOf(difference)
    if (revision) await addRevision(state, revision, rules.mostRevisions)
  }
  return differences.flatMap((difference) => eventsOf(difference, rules))
}

/** New documents that no earlier revision or deletion has to do with. They can be stored in one go. */
async function withoutPast(state: State, differences: Difference[]): Promise<Difference[]> {
  const heads = differences.flatMap(({ before, after, bytes }) => (!before && bytes && after) || [])
  if (heads.length === 0) return []
  const [ids, digests] = [
    heads.map(({ document_id }) => document_id),
    heads.map(({ digest }) => digest),
  ]
  const found = await state
    .selectFrom('trash')
    .select('digest as mark')
    .where('digest', 'in', digests)
    .union(
      state.selectFrom('revisions').select('document_id as mark').where('document_id', 'in', ids),
    )
    .execute()
  const deleted = differences.flatMap(({ before, after }) => (after ? [] : before?.digest))
  const marks = new Set([...found.map(({ mark }) => mark), ...deleted])
  return differences.filter(
    ({ after }) =>
      after && heads.includes(after) && !marks.has(after.digest) && !marks.has(after.document_id),
  )
}

function revisionOf(difference: Difference): NewRevision | undefined {
  const { before, after, bytes, actor, reason, isFound } = difference
  if (!after || !bytes) return undefined
  const plain = before ? 'saved' : 'created'
  return { head: after, bytes, actor, reason: isFound ? 'found' : (reason ?? plain) }
}

function eventsOf(
  { before, after, actor, reason, isFound }: Difference,
  { basePath }: Rules,
): NewEvent[] {
  if (isFound) return []
  return eventsBetween(before, after, basePath).map(({ type, subject }) => {
    return { type, actor, subject: reason ? { ...subject, reason } : subject }
  })
}

/** A node that has lost the write lock unawares must not record over a newer head. */
async function moveHead(state: State, before: Head, after: Head | undefined): Promise<void> {
  const { document_id, digest, is_public } = before
  const seen = { document_id, digest, is_public }
  const query = after
    ? state
        .updateTable('heads')
        .set(after)
        .where((head) => head.and(seen))
    : state.deleteFrom('heads').where((head) => head.and(seen))
  const { numAffectedRows } = await state.executeQuery(query.compile())
  if (numAffectedRows === 0n) throw new Error(`Another node has recorded ${document_id} meanwhile`)
}

async function addHead(state: State, head: Head): Promise<void> {
  const { document_id: id, digest } = head
  await state.insertInto('heads').values(head).execute()
  // A checkout that brings a file back as it was has undone its deletion.
  await state.deleteFrom('trash').where('item_id', '=', id).where('digest', '=', digest).execute()
  await inheritFromRenamed(state, head)
}

/** A file that states no id gets another when it is renamed on disk, and takes its past along. */
async function inheritFromRenamed(state: State, { document_id: id, digest }: Head): Promise<void> {
  const [former, twin] = await state
    .selectFrom('trash')
    .select(['id', 'item_id'])
    .where('digest', '=', digest)
    .where('deleted_at', '>', Date.now() - LONGEST_RENAME_MS)
    .where('actor_kind', '=', DISK.kind)
    .limit(2)
    .execute()
  if (!former || twin) return
  const has = (table: 'heads' | (typeof PAST)[number], documentId: string) =>
    state
      .selectFrom(table)
      .select('document_id')
      .where('document_id', '=', documentId)
      .limit(1)
      .executeTakeFirst()
  if (await has('heads', former.item_id)) return
  for (const table of PAST) if (await has(table, id)) return

  for (const table of PAST) {
    const past = state.updateTable(table).where('document_id', '=', former.item_id)
    await past.set({ document_id: id }).execute()
  }
  await state.deleteFrom('trash').where('id', '=', former.id).execute()
}

/** The trash has its own copy, since a new document may get the id and push out the revisions. */
async function moveToTrash(state: State, head: Head, { actor }: Cause): Promise<void> {
  const { document_id: id, collection, path, title, digest } = head
  const texts = state.selectFrom('revisions').select('bytes').where('document_id', '=', id)
  const last = await texts.orderBy('number', 'desc').limit(1).executeTakeFirstOrThrow()
  await state
    .insertInto('trash')
    .values({
      ...{ id: newId(), kind: 'document', item_id: id, collection, path, title, digest },
      ...{ bytes: Buffer.from(last.bytes), deleted_at: Date.now(), ...actorColumns(actor) },
    })
    .execute()
  // The next file of this name may get the id, and was never meant for those who have a link.
  await state.deleteFrom('previews').where('document_id', '=', id).execute()
}
