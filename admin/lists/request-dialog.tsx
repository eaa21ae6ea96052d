import { BookOpen, KeyRound } from 'lucide-react'
import { API_PATH, PLACE } from '../place'
import { useIsAdmin } from '../session/session'
import { LinkButton } from '../ui/button'
import { Copyable } from '../ui/copy'
import { Dialog } from '../ui/dialog'
import { Badge } from '../ui/notice'
import { managementRequest, publicRequest } from './requests'
import type { View } from './view'

interface Props {
  collection: string
  view: View
  onClose: () => void
}

export function RequestDialog({ collection, view, onClose }: Props) {
  const isAdmin = useIsAdmin()
  const forVisitors = publicRequest(collection, view)
  const token = <Badge>Needs a token</Badge>
  return (
    <Dialog title="API request" size="drawer" onClose={onClose}>
      <div className="list-request">
        <div className="row">
          <h3>Content API</h3>
          {PLACE.isContentApiOpen ? <Badge tone="success">Public</Badge> : token}
        </div>
        {forVisitors ? (
          <>
            <p className="muted">
              For your frontend: the published part of this list
              {view.search !== '' && ', the best match first'}.
            </p>
            <Copyable text={forVisitors} name="the content API request" />
          </>
        ) : (
          <p className="muted">
            {view.state && view.state !== 'published'
              ? 'It gives only what is published, so it has nothing of this list.'
              : 'It can search or filter, but not both at once. Clear one to get its request.'}
          </p>
        )}
      </div>
      <div className="list-request">
        <div className="row">
          <h3>Management API</h3>
          {token}
        </div>
        <p className="muted">For your scripts: exactly the list on screen.</p>
        <Copyable text={managementRequest(collection, view)} name="the management API request" />
        <p className="muted small">
          Set <code>TOKEN</code> in your shell to an API token with the scope{' '}
          <code>content:read</code>.{!isAdmin && ' An admin of this site can make one for you.'}
        </p>
      </div>
      <div className="row">
        {isAdmin && (
          <LinkButton to="/tokens" icon={KeyRound}>
            API tokens
          </LinkButton>
        )}
        <LinkButton href={`${API_PATH}/docs`} icon={BookOpen}>
          API reference
        </LinkButton>
      </div>
    </Dialog>
  )
}
