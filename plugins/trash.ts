import createError from '@fastify/error'
import fp from 'fastify-plugin'
import type { Selectable } from 'kysely'
import { newId } from '../lib/accounts/secrets.js'
import { actorColumns, storable } from '../lib/events/actors.js'
import { mediaSubject } from '../lib/events/subjects.js'
import { listTrash, purgeTrash } from '../lib/history/trash-rows.js'
import { startSweeping } from '../lib/state/sweeper.js'
import type { Tables } from '../lib/state/tables.js'
import type { Saved } from '../lib/write-road/trip.js'
import type { Actor } from '../schemas/event.js'
import type { Restored, TrashItem, TrashQuery } from '../schemas/history.js'
import type { MediaFile } from '../schemas/media.js'

type Kind = TrashItem['kind']
type Row = Selectable<Tables['trash']>

/** Deleted documents and uploads. A document gets here by itself, however it was deleted. */
export interface Trash {
  /** The most recently deleted first. */
  list(query: TrashQuery, kinds: Kind[]): Promise<{ items: TrashItem[]; total: number }>
  discardUpload(file: MediaFile, actor: Actor): Promise<void>
  /** `check` may refuse, once it is known what the item is. */
  restore(
    id: string,
    actor: Actor,
    check: (kind: Kind) => void,
  ): Promise<Restored & { saved?: Saved }>
  /** Removes one item for good, or all. Resolves to how many. */
  empty(actor: Actor, id?: string): Promise<number>
}

declare module 'fastify' {
  interface FastifyInstance {
    trash: Trash
  }
}

const NotInTrashError = createError<[]>('AERIE_NOT_IN_TRASH', 'This is not in the trash', 404)
const UndeclaredError = createError<[name: string]>(
  'AERIE_UNKNOWN_COLLECTION',
  'The collection "%s" is no longer declared. Declare it again to restore this.',
  409,
)

const DAY_MS = 86_400_000
const ITEMS_PER_PURGE = 200

export default fp(
  async (app) => {
    const { database: state, documents, history, mediaStore, blobs, events, log } = app
    const keptMs = Math.round(app.config.history.trashDays * DAY_MS)
    const folderOf = (id: string) => `trash/${id}`
    const forget = (id: string) => state.deleteFrom('trash').where('id', '=', id).execute()

    async function purge(deletedUntil: number, id?: string): Promise<number> {
      let chosen = state.selectFrom('trash').where('deleted_at', '<=', deletedUntil)
      if (id !== undefined) chosen = chosen.where('id', '=', id)
      for (let count = 0; ;) {
        const items = await chosen
          .select(['id', 'kind', 'item_id'])
          .limit(ITEMS_PER_PURGE)
          .execute()
        if (items.length === 0) return count
        for (const item of items) if (item.kind === 'upload') await blobs.remove(folderOf(item.id))
        await state.transaction().execute((transaction) => purgeTrash(transaction, items))
        count += items.length
      }
    }

    async function restoreDocument(
      { id: trashId, item_id: id, path, bytes, ...row }: Row,
      actor: Actor,
    ) {
      const collection = documents.collections.named(row.collection ?? '')
      if (!collection) throw new UndeclaredError(row.collection ?? '')
      const deleted = { id, path, bytes: Buffer.from(bytes ?? '') }
      const isReadable = (await documents.tryToRead(deleted)) !== undefined
      const earlier = isReadable ? undefined : await history.lastReadable(id, row.digest ?? '')
      const revival = { ...deleted, bytes: (earlier ?? deleted).bytes }
      const { notes, ...saved } = await documents.write.revive(collection, revival, { actor })
      await forget(trashId)
      if (earlier) notes.push('Its last text could not be read, so it has the one before that.')
      const note = notes.join(' ') || undefined
      return { id: saved.document.id, collection: collection.name, note, saved }
    }

    async function restoreUpload({ id, path }: Row, actor: Actor) {
      const file = await mediaStore.putBack(path, folderOf(id))
      // Under the lock, so that a backup finds the copy wherever it finds the row.
      await app.source.exclusively(async () => {
        await blobs.remove(folderOf(id))
        await forget(id)
      })
      const subject = { ...mediaSubject(file), reason: 'restored' }
      await events.report({ type: 'media.created', actor, subject })
      const isMoved = !file.path.endsWith(`/${path}`)
      const note = isMoved
        ? `Another file has its name, so it is back as ${file.filename}.`
        : undefined
      return { id: file.id, collection: null, note }
    }

    /** A deletion or a restore that is cut short leaves an item whose file is in its place. */
    async function dropNeedlessItems(): Promise<void> {
      const uploads = state.selectFrom('trash').where('kind', '=', 'upload').select(['id', 'path'])
      for (const { id, path } of await uploads.execute()) {
        if (!(await mediaStore.needsKeeping(path, folderOf(id))))
          await purge(Number.MAX_SAFE_INTEGER, id)
      }
    }

    // In a cluster, another node may be deleting that file right now.
    if (!app.siteCluster) {
      await dropNeedlessItems().catch((err: unknown) => {
        log.error({ err }, 'The trash could not be compared with the uploads')
      })
    }
    const stopSweeping = await startSweeping(
      () => purge(Date.now() - keptMs),
      (err) => log.error({ err }, 'The trash could not be cleared of old items'),
    )
    app.addHook('onClose', stopSweeping)

    app.decorate('trash', {
      async list(query, kinds) {
        if (!history.isTakingStock) await history.catchUp()
        return listTrash(state, query, { kinds, keptMs })
      },

      async discardUpload(file, actor) {
        const id = newId()
        const title = storable(file.originalFilename ?? file.filename)
        // The row goes first, so that a crash leaves no copy that nothing would ever clear away.
        const note = (path: string) =>
          state
            .insertInto('trash')
            .values({
              id,
              kind: 'upload',
              item_id: file.id,
              path,
              title,
              deleted_at: Date.now(),
              ...actorColumns(actor),
            })
            .execute()
        try {
          await mediaStore.remove(file.id, { folder: folderOf(id), before: note })
        } catch (error) {
          if (mediaStore.find(file.id)) await purge(Date.now(), id)
          throw error
        }
        await events.report({ type: 'media.deleted', actor, subject: mediaSubject(file) })
      },

      restore: (id, actor, check) =>
        blobs.exclusively(folderOf(id), async () => {
          const kept = state.selectFrom('trash').where('deleted_at', '>', Date.now() - keptMs)
          const row = await kept.selectAll().where('id', '=', id).executeTakeFirst()
          if (!row) throw new NotInTrashError()
          check(row.kind)
          if (row.kind === 'document')
            return { kind: row.kind, ...(await restoreDocument(row, actor)) }
          return { kind: row.kind, ...(await restoreUpload(row, actor)) }
        }),

      async empty(actor, id) {
        if (!history.isTakingStock) await history.catchUp()
        const count = await purge(Date.now(), id)
        if (id !== undefined && count === 0) throw new NotInTrashError()
        if (count > 0) await events.report({ type: 'trash.emptied', actor, subject: { count } })
        return count
      },
    } satisfies Trash)
  },
  { name: 'trash', dependencies: ['history', 'media-store', 'blobs'], fastify: '5.x' },
)
