import type { Actor } from '../../schemas/event.js'
import type { RevisionReason, RevisionSummary } from '../../schemas/history.js'
import { actorColumns, actorIn } from '../events/actors.js'
import type { State } from '../state/tables.js'
import type { Earlier } from '../write-road/restoring.js'
import type { Head } from './heads.js'

export interface NewRevision {
  head: Head
  bytes: Buffer
  actor: Actor
  reason: RevisionReason
}

/** So that a long sitting still leaves points to go back to. */
const LONGEST_RUN_MS = 15 * 60_000

const SUMMARY = [
  ...(['number', 'digest', 'title', 'reason', 'size'] as const),
  ...(['started_at', 'saved_at', 'actor_kind', 'actor_name'] as const),
]

const newestFirst = (state: State, id: string) =>
  state
    .selectFrom('revisions')
    .select(SUMMARY)
    .where('document_id', '=', id)
    .orderBy('number', 'desc')

function rowOf({ head, bytes, actor, reason }: NewRevision, number: number) {
  const { document_id, path, digest, title } = head
  const { actor_kind, actor_name } = actorColumns(actor)
  const [size, saved_at] = [bytes.length, Date.now()]
  return {
    document_id,
    number,
    path,
    digest,
    title,
    reason,
    actor_kind,
    actor_name,
    started_at: saved_at,
    saved_at,
    size,
    bytes,
  }
}

/** For documents that have none yet. */
export async function addFirstRevisions(state: State, revisions: NewRevision[]): Promise<void> {
  await state
    .insertInto('revisions')
    .values(revisions.map((each) => rowOf(each, 1)))
    .execute()
}

/** Adds a text to a document's revisions, of which the newest `most` are kept. */
export async function addRevision(state: State, revision: NewRevision, most: number) {
  const { document_id, digest } = revision.head
  const last = await newestFirst(state, document_id).limit(1).executeTakeFirst()
  if (last?.digest === digest) return

  const row = rowOf(revision, (last?.number ?? 0) + 1)
  const { number, started_at, ...text } = row
  const isSameRun =
    row.reason === 'autosaved' &&
    last?.reason === row.reason &&
    last.actor_kind === row.actor_kind &&
    last.actor_name === row.actor_name &&
    started_at - last.started_at < LONGEST_RUN_MS
  if (isSameRun) {
    const own = state.updateTable('revisions').set(text).where('document_id', '=', document_id)
    await own.where('number', '=', last.number).execute()
    return
  }
  await state.insertInto('revisions').values(row).execute()
  if (number <= most) return
  const own = state.deleteFrom('revisions').where('document_id', '=', document_id)
  await own.where('number', '<=', number - most).execute()
}

/** Newest first. The first is the text as it is now. */
export async function listRevisions(state: State, id: string): Promise<RevisionSummary[]> {
  const rows = await newestFirst(state, id).execute()
  return rows.map(({ number, title, reason, size, digest, ...row }, index) => ({
    ...{ number, title, reason, size, etag: `"${digest}"`, isCurrent: index === 0 },
    savedAt: new Date(row.saved_at).toISOString(),
    savedBy: actorIn(row),
  }))
}

/** The newest text that `canRead` accepts, going back from the one with this digest. */
export async function lastReadableRevision(
  state: State,
  { id, digest }: { id: string; digest: string },
  canRead: (text: Earlier) => Promise<boolean>,
): Promise<Earlier | undefined> {
  const rows = await newestFirst(state, id).execute()
  const start = rows.findIndex((row) => row.digest === digest)
  for (const { number } of start < 0 ? [] : rows.slice(start)) {
    const text = await readRevision(state, id, number)
    if (text && (await canRead(text))) return text
  }
  return undefined
}

export async function readRevision(
  state: State,
  id: string,
  number: number,
): Promise<Earlier | undefined> {
  const own = state.selectFrom('revisions').select(['path', 'bytes']).where('document_id', '=', id)
  const row = await own.where('number', '=', number).executeTakeFirst()
  // SQLite's driver hands over a bare ArrayBuffer.
  return row && { path: row.path, bytes: Buffer.from(row.bytes) }
}
