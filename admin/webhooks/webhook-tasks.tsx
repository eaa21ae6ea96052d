import { useState } from 'react'
import { useLocation } from 'wouter'
import type { Webhook, WebhookWithSecret } from '../../schemas/webhook'
import { ConfirmedDialog } from '../access/confirmed-dialog'
import { api, type Data, path } from '../api'
import { refresh } from '../api/query-client'
import { toast } from '../ui/toast'
import { refreshList } from './listed'
import { WebhookDialog } from './webhook-dialog'
import { WebhookSecret } from './webhook-secret'

interface Props {
  webhook: Webhook
  onClose: () => void
}

async function update({ id }: Webhook, body: object): Promise<void> {
  await api.put(path`/webhooks/${id}`, body)
  await refresh('/webhooks')
}

function Edit({ webhook, onClose }: Props) {
  const save = (body: object) => update(webhook, body).then(onClose)
  return <WebhookDialog webhook={webhook} save={save} onClose={onClose} />
}

function Switch({ webhook, onClose }: Props) {
  // Fixed at first, so that the question does not turn round as it is answered.
  const [enabled] = useState(!webhook.enabled)
  const verb = enabled ? 'Enable' : 'Disable'
  return (
    <ConfirmedDialog
      title={`${verb} ${webhook.name}?`}
      action={`${verb} webhook`}
      run={(confirmation) => update(webhook, { enabled, ...confirmation }).then(onClose)}
      onClose={onClose}
    >
      <p>
        {enabled
          ? 'Deliveries that are pending go out at once. What happened while it was disabled is not sent.'
          : 'It misses whatever happens until you enable it again. Pending deliveries wait.'}
      </p>
    </ConfirmedDialog>
  )
}

function Rotate({ webhook, onClose }: Props) {
  const [secret, setSecret] = useState<string>()
  async function rotate(confirmation: object): Promise<void> {
    const route = path`/webhooks/${webhook.id}/secret`
    setSecret((await api.post<Data<WebhookWithSecret>>(route, confirmation)).data.secret)
  }
  if (secret) return <WebhookSecret secret={secret} onDone={onClose} />
  return (
    <ConfirmedDialog
      title="Rotate the secret?"
      action="Rotate secret"
      run={rotate}
      onClose={onClose}
    >
      <p>
        You get a new secret. For 24 hours calls are signed with the former one too, so that you
        have time to update the receiver.
      </p>
    </ConfirmedDialog>
  )
}

function Delete({ webhook, onClose }: Props) {
  const [, navigate] = useLocation()
  async function remove(confirmation: object): Promise<void> {
    await api.delete(path`/webhooks/${webhook.id}`, { body: confirmation })
    navigate('/webhooks', { replace: true })
    await refreshList()
    toast(`Deleted ${webhook.name}`)
  }
  return (
    <ConfirmedDialog
      title={`Delete ${webhook.name}?`}
      action="Delete webhook"
      isDestructive
      run={remove}
      onClose={onClose}
    >
      <p>Its secret, its pending deliveries and its log go too. This cannot be undone.</p>
    </ConfirmedDialog>
  )
}

/** The dialog for each thing that can be done to a webhook. */
export const TASKS = { edit: Edit, switch: Switch, rotate: Rotate, delete: Delete }
