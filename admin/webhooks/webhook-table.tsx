import { Link } from 'wouter'
import type { ListedWebhook } from '../../schemas/webhook'
import { Badge } from '../ui/notice'
import { Time } from '../ui/time'
import { webhookScreen } from './address'
import { DeliveryBadge } from './delivery-badge'
import { describePattern } from './patterns'

function summaryOf([first = '', ...others]: string[]): string {
  return describePattern(first) + (others.length > 0 ? `, and ${others.length} more` : '')
}

export function WebhookTable({ webhooks }: { webhooks: ListedWebhook[] }) {
  return (
    <table className="table">
      <thead>
        <tr>
          <th>Webhook</th>
          <th className="wide-only">Sends</th>
          <th>Last delivery</th>
        </tr>
      </thead>
      <tbody>
        {webhooks.map(({ id, name, url, events, enabled, lastDelivery }) => (
          <tr key={id}>
            <td className="table-main">
              <Link className="webhooks-link" to={webhookScreen(id)}>
                <span className="webhooks-name">
                  <span className="one-line">{name}</span>
                  {!enabled && <Badge tone="warning">Disabled</Badge>}
                </span>
                <span className="muted small one-line">{url}</span>
              </Link>
            </td>
            <td className="wide-only muted">{summaryOf(events)}</td>
            <td className="muted">
              {lastDelivery ? (
                <>
                  <DeliveryBadge delivery={lastDelivery} />{' '}
                  <span className="wide-only">
                    <Time value={lastDelivery.createdAt} />
                  </span>
                </>
              ) : (
                'None yet'
              )}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  )
}
