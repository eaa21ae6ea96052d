import { keepPreviousData, useQuery } from '@tanstack/react-query'
import type { CollectionSummary } from '../../schemas/collection'
import type { DocumentSummary } from '../../schemas/document'
import { api, type Data } from '../api'
import { useGet } from '../api/query-client'
import { useCollections } from '../api/site'
import { collectionRoute } from '../documents/documents'
import { PLACE } from '../place'
import { useAfterPause } from '../ui/use-after-pause'
import { folded } from '../ui/words'

export interface Suggestion {
  kind: string
  title: string
  /** From the site's root, as the menu stores it. */
  url: string
  state?: DocumentSummary['state']
}

type Terms = Data<{ name: string; slug: string }[]>

const OF_A_KIND = 5
const PAUSE_MS = 150
const BUILT_IN: Suggestion[] = [
  { kind: 'Site', title: 'Home', url: '/' },
  { kind: 'Site', title: 'RSS feed', url: '/rss.xml' },
]

async function findIn(collection: CollectionSummary, search: string, signal: AbortSignal) {
  const query = { summary: true, search, limit: search ? 20 : OF_A_KIND, sort: '-updatedAt' }
  const route = collectionRoute(collection.name)
  const { data } = await api.get<Data<DocumentSummary[]>>(route, { query, signal })
  return data.flatMap(({ title, url, state }): Suggestion[] =>
    url === null
      ? []
      : [{ kind: collection.singular, title, state, url: url.slice(PLACE.basePath.length) }],
  )
}

function useTerms(route: string, kind: string): Suggestion[] {
  const terms = useGet<Terms>(`/content/terms/${route}`).data?.data ?? []
  const urlOf = (slug: string) => `/${kind.toLowerCase()}/${encodeURIComponent(slug)}`
  return terms.map(({ name, slug }) => ({ kind, title: name, url: urlOf(slug) }))
}

/** What on this site a text could mean, those with it in their title first. */
export function useSuggestions(typed: string) {
  // Of a path, the last part is most like a title.
  const words = (typed.split('/').findLast(Boolean) ?? '').replaceAll('-', ' ').trim().slice(0, 100)
  const search = useAfterPause(words, PAUSE_MS, '')

  const collections = useCollections()
    .filter(({ url }) => url !== null)
    .sort((a, b) => Number(b.name === 'pages') - Number(a.name === 'pages'))
  const documents = useQuery({
    queryKey: ['collections', { suggesting: search }],
    queryFn: ({ signal }) => Promise.all(collections.map((each) => findIn(each, search, signal))),
    placeholderData: keepPreviousData,
  })
  const isNamed = ({ title }: Suggestion) =>
    folded(title.replaceAll('-', ' ')).includes(folded(search))
  const namedFirst = (a: Suggestion, b: Suggestion) => Number(isNamed(b)) - Number(isNamed(a))
  const others = [useTerms('categories', 'Category'), useTerms('tags', 'Tag'), BUILT_IN]
  const groups = [...(documents.data ?? []), ...others.map((group) => group.filter(isNamed))]
  const found = groups.flatMap((group) => group.toSorted(namedFirst).slice(0, OF_A_KIND))
  const isLoading = words !== search || documents.isPending || documents.isPlaceholderData
  return { suggestions: found.sort(namedFirst), error: documents.error, isLoading }
}
