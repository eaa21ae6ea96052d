import type { SiteEvent } from '../../schemas/event'
import type { Page } from '../../schemas/page'
import type { Data } from '../api'
import { useGet } from '../api/query-client'
import { useCollections } from '../api/site'
import { editorScreen } from '../documents/documents'
import { plainTextOf } from '../fields/values'
import { webhookScreen } from '../webhooks/address'
import { familyOf } from './event-names'

const DELETIONS = { type: 'document.deleted,media.deleted,theme.deleted', limit: 100 }
const BEGINS_OR_ENDS = /\.(created|installed|deleted)$/

const SCREENS: Partial<Record<string, string>> = {
  settings: '/settings',
  menu: '/menu',
  trash: '/trash',
  build: '/export',
  theme: '/themes',
}

const keyOf = ({ type, subject }: SiteEvent) =>
  JSON.stringify([familyOf(type)?.name, subject.collection, subject.id])

/** Content is too much to list, so the log itself tells what is gone and has not come back. */
function useGone(shown: SiteEvent[]): Set<string> | undefined {
  const deletions = useGet<Page<SiteEvent>>('/audit', DELETIONS).data?.data
  if (!deletions) return undefined
  const gone = new Set<string>()
  const turns = [...deletions, ...shown.filter(({ type }) => BEGINS_OR_ENDS.test(type))]
  for (const event of turns.sort((a, b) => a.number - b.number)) {
    if (event.type.endsWith('.deleted')) gone.add(keyOf(event))
    else gone.delete(keyOf(event))
  }
  return gone
}

const useIds = (route: string) =>
  new Set(useGet<Data<{ id: string }[]>>(route).data?.data.map(({ id }) => id))

/** Gives the screen that shows an event's subject, if that is still there. */
export function useSubjectLinks(shown: SiteEvent[]): (event: SiteEvent) => string | undefined {
  const [users, tokens, webhooks] = [useIds('/users'), useIds('/tokens'), useIds('/webhooks')]
  const [gone, collections] = [useGone(shown), useCollections()]

  return (event) => {
    if (!gone || gone.has(keyOf(event))) return undefined
    const family = familyOf(event.type)?.name ?? ''
    const [id, collection] = [plainTextOf(event.subject.id), plainTextOf(event.subject.collection)]
    switch (family) {
      case 'document':
        return collections.some(({ name }) => name === collection)
          ? editorScreen({ collection, id })
          : undefined
      case 'media':
        return `/media?${new URLSearchParams({ file: id }).toString()}`
      case 'auth':
      case 'user':
        return users.has(id) ? '/users' : undefined
      case 'token':
        return tokens.has(id) ? '/tokens' : undefined
      case 'webhook':
        return webhooks.has(id) ? webhookScreen(id) : undefined
      default:
        return SCREENS[family]
    }
  }
}
