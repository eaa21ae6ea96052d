import { ChevronDown, Inbox } from 'lucide-react'
import { useState } from 'react'
import type { Delivery, Webhook } from '../../schemas/webhook'
import { path } from '../api'
import { nameOf } from '../audit/event-names'
import { CursorLog } from '../ui/cursor-log'
import { SelectField } from '../ui/fields'
import { Card } from '../ui/page'
import { Empty } from '../ui/states'
import { Time } from '../ui/time'
import { useUrlState } from '../ui/url-state'
import { plural } from '../ui/words'
import { DeliveryBadge } from './delivery-badge'
import { DeliveryDetails } from './delivery-details'
import { IDLE_POLL_MS } from './listed'

const BUSY_POLL_MS = 700

const STATUSES = [
  { value: '', label: 'All' },
  { value: 'pending', label: 'Pending' },
  { value: 'delivered', label: 'Delivered' },
  { value: 'failed', label: 'Failed' },
]

const isHeld = ({ type }: Delivery, { enabled }: Webhook) => !enabled && type !== 'ping'

const isDue = ({ nextAttemptAt }: Delivery) =>
  nextAttemptAt !== null && Date.parse(nextAttemptAt) < Date.now() + IDLE_POLL_MS

interface Props {
  webhook: Webhook
  /** Stops looking for news, as while the webhook may be deleted. */
  isPaused: boolean
  onResent: () => void
}

export function DeliveryLog({ webhook, isPaused, onResent }: Props) {
  const url = useUrlState()
  const status = STATUSES.find(({ value }) => value === url.get('status'))?.value ?? ''
  const isBusy = (items: Delivery[]) => items.some((each) => isDue(each) && !isHeld(each, webhook))

  const filter = (
    <SelectField
      label="Status"
      isLabelHidden
      choices={STATUSES}
      value={status}
      onChange={(status) => url.change({ status })}
    />
  )
  const empty = status ? (
    <Empty icon={Inbox} title={`No ${status} deliveries`} />
  ) : (
    <Empty icon={Inbox} title="Nothing sent yet">
      Send a ping to try the receiver. Each call shows here with its answer.
    </Empty>
  )
  return (
    <Card title="Deliveries" actions={filter}>
      <CursorLog<Delivery>
        route={path`/webhooks/${webhook.id}/deliveries`}
        query={{ status, limit: 25 }}
        pauseMs={(items) => !isPaused && (isBusy(items) ? BUSY_POLL_MS : IDLE_POLL_MS)}
        empty={empty}
      >
        {(deliveries) => (
          <ol className="plain-list">
            {deliveries.map((delivery) => (
              <DeliveryLine key={delivery.id} {...{ webhook, delivery, onResent }} />
            ))}
          </ol>
        )}
      </CursorLog>
    </Card>
  )
}

function titleOf({ type, eventCount }: Delivery): string {
  if (type === 'ping') return 'Ping'
  if (type === 'batch') return plural(eventCount, 'event')
  return eventCount > 1 ? `${nameOf(type)} × ${eventCount}` : nameOf(type)
}

function NextTry({ delivery, webhook }: { delivery: Delivery; webhook: Webhook }) {
  if (delivery.nextAttemptAt === null) return null
  if (isHeld(delivery, webhook)) return ' · waits until the webhook is enabled'
  if (isDue(delivery)) return ' · next try in a moment'
  return (
    <>
      {' · next try '}
      <Time value={delivery.nextAttemptAt} />
    </>
  )
}

function DeliveryLine(props: Omit<Props, 'isPaused'> & { delivery: Delivery }) {
  const { delivery, webhook, onResent } = props
  const [isOpen, setOpen] = useState(false)
  const { attempts } = delivery
  return (
    <li className="webhooks-delivery">
      <button type="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        <span>
          <span className="webhooks-name">{titleOf(delivery)}</span>
          <span className="muted small">
            <Time value={delivery.createdAt} />
            {attempts.length > 0 && ` · ${plural(attempts.length, 'attempt')}`}
            <NextTry delivery={delivery} webhook={webhook} />
          </span>
        </span>
        <DeliveryBadge delivery={delivery} />
        <ChevronDown />
      </button>
      {isOpen && (
        <DeliveryDetails {...{ webhook, delivery, onResent }} isHeld={isHeld(delivery, webhook)} />
      )}
    </li>
  )
}
