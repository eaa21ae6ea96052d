import { api, path } from '../api'
import { restoreDeleted } from '../trash/restoring'
import { describeError } from '../ui/form'

export type Action = 'publish' | 'draft' | 'delete'

/** Something to tell about one document. */
export interface Remark {
  id: string
  text: string
}

export interface Outcome {
  changedIds: string[]
  failures: Remark[]
  /** What had to change for a document to come back. */
  notes: Remark[]
}

interface Report {
  changedIds: string[]
  errors: { id: string; error: string }[] | null
}

export async function apply(collection: string, action: Action, ids: string[]): Promise<Outcome> {
  if (ids.length === 0) return { changedIds: [], failures: [], notes: [] }
  const { changedIds, errors } = await api.post<Report>(path`/bulk/${collection}`, { action, ids })
  const failures = (errors ?? []).map(({ id, error }) => ({ id, text: error }))
  return { changedIds, failures, notes: [] }
}

/** Takes back an action on the documents that it changed. */
export function revert(collection: string, action: Action, ids: string[]): Promise<Outcome> {
  if (action === 'delete') return restoreAll(collection, ids)
  return apply(collection, action === 'publish' ? 'draft' : 'publish', ids)
}

async function restoreAll(collection: string, ids: string[]): Promise<Outcome> {
  const outcome: Outcome = { changedIds: [], failures: [], notes: [] }
  for (const id of ids) {
    try {
      const restored = await restoreDeleted(collection, id)
      if (!restored) throw new Error('It is no longer in the trash.')
      outcome.changedIds.push(id)
      if (restored.note) outcome.notes.push({ id, text: restored.note })
    } catch (error) {
      outcome.failures.push({ id, text: describeError(error) })
    }
  }
  return outcome
}
