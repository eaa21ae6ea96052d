import type { DocumentSummary } from '../../../schemas/document'
import type { PendingEdit, Revision, RevisionSummary } from '../../../schemas/history'
import { api, ApiError, type Data } from '../../api'
import { type DocumentAnswer, documentRoute } from '../../documents/documents'
import { type Snapshot, toSnapshot, withChanges } from './snapshot'

export type Named = Pick<DocumentSummary, 'collection' | 'id'>

/** A document as the server last showed it. */
export interface Remote {
  summary: DocumentSummary
  /** What its file holds. */
  stored: Snapshot
  pending?: PendingEdit
}

export const toRemote = ({ data, meta }: DocumentAnswer): Remote => ({
  summary: meta,
  stored: { ...toSnapshot(data), slug: meta.slug },
})

export function withPending(stored: Snapshot, pending?: PendingEdit): Snapshot {
  return pending ? withChanges(stored, toSnapshot(pending.metadata, pending.content)) : stored
}

/** Changes with each save of the file or of its pending edit. */
export function stampOf(remote?: Remote): string {
  return remote ? `${remote.summary.etag} ${remote.pending?.version ?? 0}` : 'new'
}

export const ifMatch = ({ summary }: Remote) => ({ 'if-match': summary.etag })

export const hasCode = (error: unknown, ...codes: string[]): error is ApiError =>
  error instanceof ApiError && codes.includes(error.code)

/** Whether a write was refused because someone else's came first. */
export const isOvertaken = (error: unknown): boolean =>
  hasCode(error, 'AERIE_CONFLICT', 'AERIE_PENDING_CONFLICT')

export async function readRemote(named: Named): Promise<Remote> {
  const [route, query] = [documentRoute(named), { resolveRelated: false }]
  const remote = toRemote(await api.get<DocumentAnswer>(route, { query }))
  if (!remote.summary.hasPending) return remote
  try {
    return { ...remote, pending: (await api.get<Data<PendingEdit>>(`${route}/pending`)).data }
  } catch (error) {
    // It was published or discarded between the two requests.
    if (hasCode(error, 'AERIE_NOTHING_PENDING')) return readRemote(named)
    throw error
  }
}

export async function dropPending({ summary, pending }: Remote): Promise<void> {
  const query = { version: pending?.version }
  if (pending) await api.delete(`${documentRoute(summary)}/pending`, { query })
}

export async function listRevisions(named: Named): Promise<RevisionSummary[]> {
  return (await api.get<Data<RevisionSummary[]>>(`${documentRoute(named)}/revisions`)).data
}

export async function readRevision(named: Named, number: number): Promise<Revision> {
  return (await api.get<Data<Revision>>(`${documentRoute(named)}/revisions/${number}`)).data
}

/** The text that the pending edit started from, unless history no longer has it. */
export async function findPendingBase(remote: Remote): Promise<Snapshot | undefined> {
  const { summary, stored, pending } = remote
  if (!pending || pending.baseEtag === summary.etag) return stored
  const base = (await listRevisions(summary)).find(({ etag }) => etag === pending.baseEtag)
  const revision = base && (await readRevision(summary, base.number))
  if (!revision?.metadata) return undefined
  return { slug: summary.slug, ...toSnapshot(revision.metadata, revision.content) }
}
