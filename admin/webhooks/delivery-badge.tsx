import type { Delivery } from '../../schemas/webhook'
import { Badge } from '../ui/notice'

export function DeliveryBadge({ delivery: { status, attempts } }: { delivery: Delivery }) {
  if (status === 'delivered') return <Badge tone="success">Delivered</Badge>
  if (status === 'failed') return <Badge tone="danger">Failed</Badge>
  return attempts.at(-1)?.error ? (
    <Badge tone="warning">Retrying</Badge>
  ) : (
    <Badge tone="info">Pending</Badge>
  )
}
