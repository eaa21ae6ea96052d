import type { PreviewLink } from '../../../schemas/history'
import { api, type Data } from '../../api'
import { documentRoute } from '../../documents/documents'
import { onSite } from '../../place'
import type { Named } from '../saving/remote'

export async function makePreviewLink(named: Named): Promise<PreviewLink> {
  return (await api.post<Data<PreviewLink>>(`${documentRoute(named)}/preview`)).data
}

/** The link as the admin reaches the site, which need not be by its public address. */
export function reachable(siteUrl: string): string {
  const { pathname, search } = new URL(siteUrl)
  return onSite(pathname + search)
}
