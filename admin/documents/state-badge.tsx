import type { DocumentSummary } from '../../schemas/document'
import { Badge } from '../ui/notice'

const LOOKS = {
  draft: { label: 'Draft', tone: undefined },
  scheduled: { label: 'Scheduled', tone: 'info' },
  published: { label: 'Published', tone: 'success' },
  hidden: { label: 'Hidden', tone: 'warning' },
} as const

export function StateBadge({ state }: Pick<DocumentSummary, 'state'>) {
  const { label, tone } = LOOKS[state]
  return <Badge tone={tone}>{label}</Badge>
}
