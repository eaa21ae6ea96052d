import { SecretDialog } from '../access/secret-dialog'
import { Copyable } from '../ui/copy'

const RECEIVER = `import { Webhook } from 'standardwebhooks'

const hook = new Webhook(process.env.AERIE_WEBHOOK_SECRET)
const { data } = hook.verify(rawBody, headers)`

export function WebhookSecret({ secret, onDone }: { secret: string; onDone: () => void }) {
  return (
    <SecretDialog title="The signing secret" name="secret" secret={secret} onDone={onDone}>
      <div className="field">
        <h3 className="field-label">With it, your receiver can tell that a call is Aerie’s</h3>
        <Copyable name="the code" text={RECEIVER} />
      </div>
    </SecretDialog>
  )
}
