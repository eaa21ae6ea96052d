import type { ListedWebhook } from '../../schemas/webhook'
import type { Data } from '../api'
import { queryClient, useGet } from '../api/query-client'

export const IDLE_POLL_MS = 5000

export const useWebhooks = () =>
  useGet<Data<ListedWebhook[]>>('/webhooks', {}, { refetchInterval: IDLE_POLL_MS })

/** Leaves out the deliveries, which a deleted webhook no longer has. */
export const refreshList = () =>
  queryClient.invalidateQueries({ queryKey: ['webhooks', {}], exact: true })
