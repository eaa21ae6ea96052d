import { useMutation } from '@tanstack/react-query'
import { RotateCw } from 'lucide-react'
import type { Attempt, Delivery, DeliveryWithPayload, Webhook } from '../../schemas/webhook'
import { api, type Data, path } from '../api'
import { refresh, useGet } from '../api/query-client'
import { Button } from '../ui/button'
import { Copyable } from '../ui/copy'
import { Loaded } from '../ui/states'
import { Time } from '../ui/time'
import { toastError } from '../ui/toast'

interface Props {
  webhook: Webhook
  delivery: Delivery
  /** It cannot be sent while the webhook is disabled. */
  isHeld: boolean
  onResent: () => void
}

export function DeliveryDetails({ webhook, delivery, isHeld, onResent }: Props) {
  const route = path`/webhooks/${webhook.id}/deliveries/${delivery.id}`
  const whole = useGet<Data<DeliveryWithPayload>>(route, {}, { staleTime: Infinity })
  const resend = useMutation({
    mutationFn: () => api.post(`${route}/resend`),
    onMutate: onResent,
    onSuccess: () => refresh('/webhooks'),
    onError: toastError,
  })
  return (
    <div className="webhooks-details stack">
      <div className="row">
        <Button
          icon={RotateCw}
          disabled={isHeld}
          isBusy={resend.isPending}
          onClick={() => resend.mutate()}
        >
          {delivery.status === 'pending' ? 'Send now' : 'Resend'}
        </Button>
        <p className="muted small">
          {isHeld ? (
            'Enable the webhook to send it.'
          ) : (
            <>
              It keeps its id, <code>{delivery.id}</code>
            </>
          )}
        </p>
      </div>
      {delivery.attempts.length > 0 && (
        <div className="field">
          <h3 className="field-label">Attempts</h3>
          <ol className="webhooks-attempts plain-list">
            {delivery.attempts.toReversed().map((attempt) => (
              <AttemptLine key={attempt.at} {...attempt} />
            ))}
          </ol>
        </div>
      )}
      <div className="field">
        <h3 className="field-label">Payload</h3>
        <Loaded query={whole} lines={2}>
          {({ data }) => (
            <div className="webhooks-payload">
              <Copyable name="the payload" text={JSON.stringify(data.payload, null, 2)} />
            </div>
          )}
        </Loaded>
      </div>
    </div>
  )
}

function AttemptLine({ at, durationMs, status, error, answer }: Attempt) {
  return (
    <li data-tone={error ? 'danger' : 'success'}>
      <p>{error ?? `The receiver answered ${String(status)}.`}</p>
      <p className="muted small">
        <Time value={at} isExact /> · {durationMs.toLocaleString('en')} ms
      </p>
      {answer && <pre>{answer}</pre>}
    </li>
  )
}
