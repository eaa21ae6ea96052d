import './tokens.css'
import { KeyRound, Plus } from 'lucide-react'
import { useState } from 'react'
import type { ApiToken, IssuedToken } from '../../schemas/token'
import { ConfirmedDialog } from '../access/confirmed-dialog'
import { api, apiUrl, type Data, path } from '../api'
import { refresh, useGet } from '../api/query-client'
import { Button } from '../ui/button'
import { Page } from '../ui/page'
import { Empty, Loaded } from '../ui/states'
import { Time } from '../ui/time'
import { toast } from '../ui/toast'
import { TokenDialog } from './token-dialog'
import { TokenSecret } from './token-secret'
import { hasExpired, TokenTable } from './token-table'

type Task =
  { kind: 'create' } | { kind: 'secret'; token: IssuedToken } | { kind: 'revoke'; token: ApiToken }

export default function Screen() {
  const tokens = useGet<Data<ApiToken[]>>('/tokens')
  const [task, setTask] = useState<Task>()
  const close = () => setTask(undefined)
  const actions = (
    <Button kind="primary" icon={Plus} onClick={() => setTask({ kind: 'create' })}>
      New token
    </Button>
  )
  const description = (
    <>
      Let a program in without a password. The{' '}
      <a href={apiUrl('/docs')} target="_blank" rel="noreferrer">
        API reference
      </a>{' '}
      says what it can ask for.
    </>
  )
  return (
    <Page title="API tokens" description={description} actions={actions}>
      <Loaded query={tokens}>
        {({ data }) =>
          data.length > 0 ? (
            <TokenTable tokens={data} onRevoke={(token) => setTask({ kind: 'revoke', token })} />
          ) : (
            <Empty icon={KeyRound} title="No tokens yet">
              Give each frontend or CI job a token of its own. It can do only what you allow, and
              you can revoke it at any time.
            </Empty>
          )
        }
      </Loaded>
      {task?.kind === 'create' && (
        <TokenDialog onIssued={(token) => setTask({ kind: 'secret', token })} onClose={close} />
      )}
      {task?.kind === 'secret' && <TokenSecret token={task.token} onDone={close} />}
      {task?.kind === 'revoke' && <RevokeToken token={task.token} onClose={close} />}
    </Page>
  )
}

function RevokeToken({ token, onClose }: { token: ApiToken; onClose: () => void }) {
  async function revoke(confirmation: object): Promise<void> {
    await api.delete(path`/tokens/${token.id}`, { body: confirmation })
    await refresh('/tokens')
    toast(`Revoked ${token.name}`)
    onClose()
  }
  return (
    <ConfirmedDialog
      title={`Revoke ${token.name}?`}
      action="Revoke token"
      isDestructive
      run={revoke}
      onClose={onClose}
    >
      <p>
        {hasExpired(token)
          ? 'It has expired, so this only takes it off the list. '
          : 'Whatever uses it is refused from now on, and this cannot be undone. '}
        {token.lastUsedAt ? (
          <>
            It was last used <Time value={token.lastUsedAt} />.
          </>
        ) : (
          'It was never used.'
        )}
      </p>
    </ConfirmedDialog>
  )
}
