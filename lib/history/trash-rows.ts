import type { TrashItem, TrashQuery } from '../../schemas/history.js'
import { actorIn } from '../events/actors.js'
import { sitePathOf as uploadPathOf } from '../media/names.js'
import { sitePathOf } from '../source/source.js'
import type { State } from '../state/tables.js'

const PAGE = 100

export async function listTrash(
  state: State,
  { itemId, limit = PAGE, offset = 0 }: TrashQuery,
  { kinds, keptMs }: { kinds: TrashItem['kind'][]; keptMs: number },
): Promise<{ items: TrashItem[]; total: number }> {
  let chosen = state
    .selectFrom('trash')
    .where('kind', 'in', kinds)
    .where('deleted_at', '>', Date.now() - keptMs)
  if (itemId !== undefined) chosen = chosen.where('item_id', '=', itemId)

  const rows = await chosen
    .select(['id', 'kind', 'item_id', 'collection', 'path', 'title'])
    .select(['deleted_at', 'actor_kind', 'actor_name'])
    .orderBy('deleted_at', 'desc')
    .orderBy('id')
    .limit(limit)
    .offset(offset)
    .execute()
  const count = await chosen.select(({ fn }) => fn.countAll().as('total')).executeTakeFirstOrThrow()
  const items = rows.map(({ id, kind, collection, title, path, ...row }) => ({
    ...{ id, kind, itemId: row.item_id, collection, title },
    path: kind === 'upload' ? uploadPathOf(path) : sitePathOf(path),
    deletedAt: new Date(row.deleted_at).toISOString(),
    deletedBy: actorIn(row),
    expiresAt: new Date(row.deleted_at + keptMs).toISOString(),
  }))
  return { items, total: Number(count.total) }
}

/** Removes items for good, with all else that State has of a document unless its id is in use. */
export async function purgeTrash(state: State, items: { id: string; item_id: string }[]) {
  const [ids, itemIds] = [items.map(({ id }) => id), items.map(({ item_id }) => item_id)]
  await state.deleteFrom('trash').where('id', 'in', ids).execute()
  for (const table of ['revisions', 'pending_edits'] as const) {
    await state
      .deleteFrom(table)
      .where('document_id', 'in', itemIds)
      .where('document_id', 'not in', (query) =>
        query
          .selectFrom('heads')
          .select('heads.document_id')
          .where('heads.document_id', 'in', itemIds),
      )
      .where('document_id', 'not in', (query) =>
        query.selectFrom('trash').select('item_id').where('item_id', 'in', itemIds),
      )
      .execute()
  }
}
