import type { IssuedToken } from '../../schemas/token'
import { SecretDialog } from '../access/secret-dialog'
import { apiUrl } from '../api'
import { shellWord } from '../api/curl'
import { Copyable } from '../ui/copy'
import { SCOPES } from './scopes'

/** A request that this very token is allowed, and that only reads if any of them does. */
function curlLine({ token, scopes }: IssuedToken): string {
  const examples = scopes.map((scope) => SCOPES[scope].example)
  const [route = '', flags] = examples.find(([, flags]) => !flags) ?? examples[0] ?? []
  const url = shellWord(location.origin + apiUrl(route))
  return [`curl ${url}`, `-H ${shellWord(`Authorization: Bearer ${token}`)}`, flags]
    .filter(Boolean)
    .join(' ')
}

export function TokenSecret({ token, onDone }: { token: IssuedToken; onDone: () => void }) {
  return (
    <SecretDialog
      title={`${token.name} is ready`}
      name="token"
      secret={token.token}
      onDone={onDone}
    >
      <div className="field">
        <h3 className="field-label">Try it</h3>
        <Copyable name="the command" text={curlLine(token)} />
      </div>
    </SecretDialog>
  )
}
