import './webhooks.css'
import { Plus, Webhook } from 'lucide-react'
import { useEffect, useRef, useState } from 'react'
import { useLocation } from 'wouter'
import type { WebhookWithSecret } from '../../schemas/webhook'
import { api, type Data } from '../api'
import { Button } from '../ui/button'
import { Notice } from '../ui/notice'
import { Page } from '../ui/page'
import { Empty, Loaded } from '../ui/states'
import { useUrlState } from '../ui/url-state'
import { webhookScreen } from './address'
import { refreshList, useWebhooks } from './listed'
import { WebhookDialog } from './webhook-dialog'
import { WebhookPage } from './webhook-page'
import { WebhookSecret } from './webhook-secret'
import { WebhookTable } from './webhook-table'

/** The shell does this for a new path, but a webhook differs from the list only in the query. */
function useStartAtTop(view: string): void {
  const shown = useRef(view)
  useEffect(() => {
    if (shown.current === view) return
    shown.current = view
    scrollTo(0, 0)
    document.querySelector('main')?.focus({ preventScroll: true })
  }, [view])
}

export default function Screen() {
  const [webhooks, openId] = [useWebhooks(), useUrlState().get('webhook')]
  const [, navigate] = useLocation()
  const [isAdding, setAdding] = useState(false)
  const [created, setCreated] = useState<WebhookWithSecret>()
  useStartAtTop(openId)

  async function create(body: object): Promise<void> {
    setCreated((await api.post<Data<WebhookWithSecret>>('/webhooks', body)).data)
    setAdding(false)
    await refreshList()
  }
  function openCreated({ id }: WebhookWithSecret): void {
    setCreated(undefined)
    navigate(webhookScreen(id))
  }

  const open = webhooks.data?.data.find(({ id }) => id === openId)
  if (open) return <WebhookPage key={open.id} webhook={open} />

  const add = (
    <Button kind="primary" icon={Plus} onClick={() => setAdding(true)}>
      New webhook
    </Button>
  )
  return (
    <Page title="Webhooks" description="Tell other services when something changes." actions={add}>
      {openId && webhooks.isFetchedAfterMount && webhooks.data && (
        <Notice>The webhook at this address is not here. It may have been deleted.</Notice>
      )}
      <Loaded query={webhooks}>
        {({ data }) =>
          data.length > 0 ? (
            <WebhookTable webhooks={data} />
          ) : (
            <Empty icon={Webhook} title="No webhooks yet">
              Add one to rebuild a frontend or purge a cache whenever content changes, whether here,
              through the API or on disk.
            </Empty>
          )
        }
      </Loaded>
      {isAdding && <WebhookDialog save={create} onClose={() => setAdding(false)} />}
      {created && <WebhookSecret secret={created.secret} onDone={() => openCreated(created)} />}
    </Page>
  )
}
