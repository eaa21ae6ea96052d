import { useState } from 'react'
import type { Webhook } from '../../schemas/webhook'
import { ConfirmedDialog } from '../access/confirmed-dialog'
import { refusal } from '../api'
import { TextField } from '../ui/fields'
import { problemAt } from '../ui/form'
import { EventField } from './event-field'

interface Props {
  /** Without one, the dialog is for a new webhook. */
  webhook?: Webhook
  save: (body: object) => Promise<void>
  onClose: () => void
}

export function WebhookDialog({ webhook, save, onClose }: Props) {
  const [url, setUrl] = useState(webhook?.url ?? '')
  const [name, setName] = useState(webhook?.name ?? '')
  const [events, setEvents] = useState(webhook?.events ?? ['*'])

  async function run(confirmation: object): Promise<void> {
    if (events.length === 0) throw refusal('events', 'Choose at least one event.')
    await save({ url, name, events, ...confirmation })
  }

  return (
    <ConfirmedDialog
      title={webhook ? `Edit ${webhook.name}` : 'New webhook'}
      action={webhook ? 'Save' : 'Create webhook'}
      fields={['url', 'name', 'events']}
      run={run}
      onClose={onClose}
    >
      {(error) => (
        <>
          <TextField
            label="URL"
            hint="Aerie posts the events there as signed JSON."
            type="url"
            placeholder="https://example.com/api/revalidate"
            value={url}
            onChange={setUrl}
            error={problemAt(error, 'url')}
            autoComplete="off"
            autoFocus
            required
          />
          <TextField
            label="Name"
            hint="Optional. Without one, it goes by the URL’s host."
            value={name}
            onChange={setName}
            error={problemAt(error, 'name')}
            maxLength={254}
            autoComplete="off"
          />
          <EventField value={events} onChange={setEvents} error={problemAt(error, 'events')} />
        </>
      )}
    </ConfirmedDialog>
  )
}
