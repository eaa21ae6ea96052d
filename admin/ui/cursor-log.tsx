import './cursor-log.css'
import { useInfiniteQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import type { Page } from '../../schemas/page'
import { api, type Query } from '../api'
import { Button } from './button'
import { describeError } from './form'
import { Notice } from './notice'
import { Failed, Loading } from './states'

interface Props<Item> {
  route: string
  query: Query
  /** How long to wait before looking again, given what is on screen. */
  pauseMs?: (items: Item[]) => number | false
  empty: ReactNode
  children: (items: Item[]) => ReactNode
}

const itemsIn = <Item,>(pages: Page<Item>[] = []) => pages.flatMap(({ data }) => data)

/** A log that is read from its newest line back, a page at a time. `refresh(route)` renews it. */
export function CursorLog<Item>({ route, query, pauseMs, empty, children }: Props<Item>) {
  const log = useInfiniteQuery({
    queryKey: [...route.split('/').slice(1), 'pages', query],
    queryFn: ({ pageParam, signal }) =>
      api.get<Page<Item>>(route, { query: { ...query, cursor: pageParam }, signal }),
    initialPageParam: '',
    getNextPageParam: ({ meta }) => meta.nextCursor,
    refetchInterval: ({ state }) => pauseMs?.(itemsIn(state.data?.pages)) ?? false,
    // Coming back to a log starts at its top, and does not load every page again.
    gcTime: 0,
  })
  if (!log.data) {
    return log.error ? <Failed error={log.error} onRetry={() => void log.refetch()} /> : <Loading />
  }

  const items = itemsIn(log.data.pages)
  const isLong = log.hasNextPage || log.data.pages.length > 1
  return (
    <>
      {items.length > 0 ? children(items) : empty}
      {log.error && <Notice tone="danger">{describeError(log.error)}</Notice>}
      {isLong && (
        // The button stays at the end, so that the keyboard does not lose its place.
        <Button
          className="cursor-log-more"
          kind={log.hasNextPage ? 'plain' : 'quiet'}
          isBusy={log.isFetchingNextPage}
          aria-disabled={!log.hasNextPage}
          onClick={() => void (log.hasNextPage && log.fetchNextPage())}
        >
          {log.hasNextPage ? 'Load more' : 'That is all'}
        </Button>
      )}
    </>
  )
}
