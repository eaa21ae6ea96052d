import createError from '@fastify/error'
import type { Selectable } from 'kysely'
import type { Actor } from '../../schemas/event.js'
import type { PendingEdit } from '../../schemas/history.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import { withAnswer } from '../errors.js'
import { actorColumns, actorIn } from '../events/actors.js'
import { pauseIfLarge } from '../large-texts.js'
import { describeSize } from '../sizes.js'
import { exclusively } from '../state/exclusively.js'
import type { State, Tables } from '../state/tables.js'
import type { Draft } from '../write-road/proposal.js'

type Row = Selectable<Tables['pending_edits']>
type Version = Pick<StoredDocument, 'id' | 'digest'>

export interface PendingChange {
  draft: Draft
  actor: Actor
  /** The version that the caller last saw, 0 for none. Absent: any will do. */
  replaces?: number
  /** The caller has seen the document as it is now, so the edit starts from that. */
  isUpToDate: boolean
}

const OvertakenError = createError<[]>(
  'AERIE_PENDING_CONFLICT',
  'The pending edit has changed since you read it, so nothing was saved',
  409,
)
const TooLargeError = createError<[limit: string]>(
  'AERIE_BODY_TOO_LARGE',
  'A pending edit may have at most %s.',
  413,
)

function toPendingEdit(row: Row, draft: Draft, { digest }: Version): PendingEdit {
  return {
    ...draft,
    version: row.saved_at,
    baseEtag: `"${row.started_from}"`,
    isStale: row.started_from !== digest,
    savedAt: new Date(row.saved_at).toISOString(),
    savedBy: actorIn(row),
  }
}

/** Edits that wait beside their documents, one each. They are judged only when they are applied. */
export class PendingEdits {
  constructor(
    private readonly state: State,
    private readonly maxBytes: number,
  ) {}

  async find(document: Version, state = this.state): Promise<PendingEdit | undefined> {
    const own = state.selectFrom('pending_edits').where('document_id', '=', document.id)
    const row = await own.selectAll().executeTakeFirst()
    if (!row) return undefined
    const draft = JSON.parse(row.draft) as Draft
    await pauseIfLarge(row.draft)
    return toPendingEdit(row, draft, document)
  }

  async exists({ id }: Version): Promise<boolean> {
    const own = this.state.selectFrom('pending_edits').where('document_id', '=', id)
    return (await own.select('document_id').executeTakeFirst()) !== undefined
  }

  /** The ids of the documents that have one, the most recently saved first. */
  async documentIds(): Promise<string[]> {
    const all = this.state.selectFrom('pending_edits').select('document_id')
    return (await all.orderBy('saved_at', 'desc').execute()).map((row) => row.document_id)
  }

  /** Merges into what is pending, as a save merges into a document. */
  put(document: Version, { draft, actor, replaces, isUpToDate }: PendingChange) {
    return exclusively(this.state, 'pending-edits', async (transaction): Promise<PendingEdit> => {
      const before = await this.find(document, transaction)
      refuseIfOvertaken(before, replaces)
      const metadata = { ...before?.metadata, ...draft.metadata }
      const merged = { metadata, content: draft.content ?? before?.content }
      const json = JSON.stringify(merged)
      await pauseIfLarge(json)
      if (Buffer.byteLength(json) > this.maxBytes)
        throw new TooLargeError(describeSize(this.maxBytes))

      const row = {
        ...{ document_id: document.id, draft: json, ...actorColumns(actor) },
        started_from: before && !isUpToDate ? before.baseEtag.slice(1, -1) : document.digest,
        // The time is also the version, which a discarded edit must not share with the next.
        saved_at: Math.max(Date.now(), (before?.version ?? 0) + 1),
      }
      // An upsert of `row` would bind the draft twice, and it may be megabytes.
      await transaction.deleteFrom('pending_edits').where('document_id', '=', document.id).execute()
      await transaction.insertInto('pending_edits').values(row).execute()
      return toPendingEdit(row, merged, document)
    })
  }

  /** Drops this version. One that was saved meanwhile stays. */
  async drop({ id }: Version, version: number): Promise<void> {
    const own = this.state.deleteFrom('pending_edits').where('document_id', '=', id)
    await own.where('saved_at', '=', version).execute()
  }
}

export function refuseIfOvertaken(pending: PendingEdit | undefined, seen: number | undefined) {
  if (seen === undefined || seen === (pending?.version ?? 0)) return
  throw withAnswer(new OvertakenError(), { fields: { data: pending ?? null } })
}
