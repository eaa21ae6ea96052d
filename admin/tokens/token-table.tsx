import { Ban, ScrollText } from 'lucide-react'
import { useLocation } from 'wouter'
import type { ApiToken } from '../../schemas/token'
import { auditScreen } from '../audit/addresses'
import { ActionsHeading } from '../ui/actions-heading'
import { Menu } from '../ui/menu'
import { Badge } from '../ui/notice'
import { Time } from '../ui/time'
import { SCOPES } from './scopes'

const SOON_MS = 7 * 86_400_000

export const hasExpired = ({ expiresAt }: ApiToken) =>
  expiresAt !== null && Date.parse(expiresAt) <= Date.now()

function Expiry({ token }: { token: ApiToken }) {
  const { expiresAt } = token
  if (expiresAt === null) return 'never'
  if (hasExpired(token)) return <Badge tone="danger">Expired</Badge>
  const time = <Time value={expiresAt} />
  return Date.parse(expiresAt) - Date.now() < SOON_MS ? <Badge tone="warning">{time}</Badge> : time
}

const LastUse = ({ token }: { token: ApiToken }) =>
  token.lastUsedAt ? <Time value={token.lastUsedAt} /> : 'never'

interface Props {
  tokens: ApiToken[]
  onRevoke: (token: ApiToken) => void
}

export function TokenTable({ tokens, onRevoke }: Props) {
  const [, navigate] = useLocation()
  return (
    <table className="table">
      <thead>
        <tr>
          <th>Token</th>
          <th className="wide-only">Last used</th>
          <th className="wide-only">Expires</th>
          <ActionsHeading />
        </tr>
      </thead>
      <tbody>
        {tokens.map((token) => (
          <tr key={token.id}>
            <td className="table-main">
              <p className="tokens-name one-line">{token.name}</p>
              <p className="muted small">
                Made <Time value={token.createdAt} />{' '}
                {token.createdBy === null ? 'in the shell' : `by ${token.createdBy}`}
              </p>
              <p className="tokens-times muted small">
                Last used: <LastUse token={token} /> · Expires: <Expiry token={token} />
              </p>
              <ul className="tokens-scopes plain-list" aria-label="Scopes">
                {token.scopes.map((scope) => (
                  <li key={scope} title={`${SCOPES[scope].meaning} (${scope})`}>
                    <Badge>{SCOPES[scope].label}</Badge>
                  </li>
                ))}
              </ul>
            </td>
            <td className="wide-only muted">
              <LastUse token={token} />
            </td>
            <td className="wide-only muted">
              <Expiry token={token} />
            </td>
            <td>
              <Menu
                label={`Actions for ${token.name}`}
                commands={[
                  {
                    label: 'See activity',
                    icon: ScrollText,
                    run: () => navigate(auditScreen({ actorKind: 'token', actor: token.name })),
                  },
                  { label: 'Revoke', icon: Ban, isDestructive: true, run: () => onRevoke(token) },
                ]}
              />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  )
}
