import { keepPreviousData, QueryClient, useQuery } from '@tanstack/react-query'
import { api, ApiError, type Query } from './index'

export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      // A server on this machine or network is there even when the browser says it is offline.
      networkMode: 'always',
      refetchOnReconnect: true,
      retry: (failures, error) => failures < 1 && !(error instanceof ApiError && error.status > 0),
    },
    mutations: { networkMode: 'always' },
  },
})

interface GetOptions {
  enabled?: boolean
  /** Shows the last answer while the next one loads, as a list should when it is paged or filtered. */
  keepsPrevious?: boolean
  refetchInterval?: number | false
  staleTime?: number
}

/** The answer of a GET, kept fresh. */
export function useGet<Answer>(route: string, query: Query = {}, options: GetOptions = {}) {
  const { keepsPrevious, ...rest } = options
  return useQuery({
    queryKey: [...route.split('/').slice(1), query],
    queryFn: ({ signal }) => api.get<Answer>(route, { query, signal }),
    placeholderData: keepsPrevious ? keepPreviousData : undefined,
    ...rest,
  })
}

/** Asks again for all that is at or below these routes. Resolves when the screen has it. */
export async function refresh(...routes: string[]): Promise<void> {
  await Promise.all(
    routes.map((route) => queryClient.invalidateQueries({ queryKey: route.split('/').slice(1) })),
  )
}
