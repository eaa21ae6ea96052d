import { useMutation } from '@tanstack/react-query'
import { useEffect, useRef } from 'react'
import type { Delivery, Webhook } from '../../schemas/webhook'
import { api, type Data, path } from '../api'
import { refresh } from '../api/query-client'
import { describeError } from '../ui/form'
import { Notice } from '../ui/notice'

const POLL_MS = 300

/** Sends a test call, and follows it to its end, or until the screen is left. */
export function usePing({ id }: Webhook) {
  const isShown = useRef(false)
  useEffect(() => {
    isShown.current = true
    return () => void (isShown.current = false)
  }, [])

  return useMutation({
    async mutationFn() {
      let { data } = await api.post<Data<Delivery>>(path`/webhooks/${id}/ping`)
      while (data.status === 'pending') {
        await new Promise((resume) => setTimeout(resume, POLL_MS))
        if (!isShown.current) return data
        data = (await api.get<Data<Delivery>>(path`/webhooks/${id}/deliveries/${data.id}`)).data
      }
      await refresh('/webhooks')
      return data
    },
  })
}

export function PingResult({ ping }: { ping: ReturnType<typeof usePing> }) {
  if (ping.isPending) return <Notice>Waiting for the receiver…</Notice>
  if (ping.error) return <Notice tone="danger">{describeError(ping.error)}</Notice>
  const attempt = ping.data?.attempts.at(-1)
  if (!attempt) return null
  if (attempt.error) return <Notice tone="danger">The ping failed. {attempt.error}</Notice>
  return (
    <Notice tone="success">
      The ping arrived. The receiver answered {attempt.status} in {attempt.durationMs} ms.
    </Notice>
  )
}
