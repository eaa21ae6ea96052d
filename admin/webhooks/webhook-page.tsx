import { ArrowLeft, KeyRound, Pause, Pencil, Play, ScrollText, Send, Trash2 } from 'lucide-react'
import { useState } from 'react'
import { Link, useLocation } from 'wouter'
import type { Webhook } from '../../schemas/webhook'
import { auditScreen } from '../audit/addresses'
import { Button } from '../ui/button'
import { Menu } from '../ui/menu'
import { Badge, Notice } from '../ui/notice'
import { Page } from '../ui/page'
import { DeliveryLog } from './delivery-log'
import { describePattern } from './patterns'
import { PingResult, usePing } from './ping'
import { TASKS } from './webhook-tasks'

export function WebhookPage({ webhook }: { webhook: Webhook }) {
  const { id, name, url, events, enabled } = webhook
  const [, navigate] = useLocation()
  const [task, setTask] = useState<keyof typeof TASKS>()
  const Task = task && TASKS[task]
  const ping = usePing(webhook)

  const actions = (
    <>
      <Button icon={Pencil} onClick={() => setTask('edit')}>
        Edit
      </Button>
      <Button icon={Send} isBusy={ping.isPending} onClick={() => ping.mutate()}>
        Send a ping
      </Button>
      <Menu
        label="More actions"
        commands={[
          {
            label: enabled ? 'Disable' : 'Enable',
            icon: enabled ? Pause : Play,
            run: () => setTask('switch'),
          },
          { label: 'Rotate the secret', icon: KeyRound, run: () => setTask('rotate') },
          {
            label: 'See its history',
            icon: ScrollText,
            run: () => navigate(auditScreen({ subject: id })),
          },
          {
            label: 'Delete',
            icon: Trash2,
            isDestructive: true,
            startsGroup: true,
            run: () => setTask('delete'),
          },
        ]}
      />
    </>
  )
  const back = (
    <Link className="webhooks-back" to="/webhooks">
      <ArrowLeft />
      All webhooks
    </Link>
  )
  return (
    <Page title={name} description={back} actions={actions}>
      {!enabled && (
        <Notice tone="warning" actions={<Button onClick={() => setTask('switch')}>Enable</Button>}>
          This webhook is disabled, and is sent nothing but pings.
        </Notice>
      )}
      <dl className="webhooks-facts">
        <dt>Posts to</dt>
        <dd>
          <code>{url}</code>
        </dd>
        <dt>Sends</dt>
        <dd className="row">
          {events.map((pattern) => (
            <Badge key={pattern}>{describePattern(pattern)}</Badge>
          ))}
        </dd>
      </dl>
      <PingResult ping={ping} />
      <DeliveryLog webhook={webhook} isPaused={task === 'delete'} onResent={ping.reset} />
      {Task && <Task webhook={webhook} onClose={() => setTask(undefined)} />}
    </Page>
  )
}
