import type { Restored, TrashItem } from '../../schemas/history'
import { api, type Data, type Listed, path } from '../api'

export async function restoreItem({ id }: TrashItem): Promise<Restored> {
  return (await api.post<Data<Restored>>(path`/trash/${id}/restore`)).data
}

/** Undefined if the trash does not have it. An upload has no collection. */
export async function restoreDeleted(collection: string | null, itemId: string) {
  const { data } = await api.get<Listed<TrashItem>>('/trash', { query: { itemId } })
  const item = data.find((each) => each.collection === collection)
  return item && restoreItem(item)
}
