import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import type { SessionState } from '../../schemas/auth'
import type { Data } from '../api'
import { refresh } from '../api/query-client'
import { send } from '../api/request'
import { Failed, Loading } from '../ui/states'
import { Doorway } from './doorway'
import { UserContext } from './session'
import { SetUp } from './set-up'
import { SignInAgain } from './sign-in-again'
import { SignInForm } from './sign-in-form'

const enter = () => refresh('/auth/session')

/** Shows its children to a signed-in user, and else the way in. */
export function Gate({ children }: { children: ReactNode }) {
  const session = useQuery({
    queryKey: ['auth', 'session'],
    queryFn: () => send<Data<SessionState>>('GET', '/auth/session'),
    // A session that ends must not take the open screen with it.
    staleTime: Infinity,
  })
  if (!session.data) {
    if (!session.error) return <Loading />
    return (
      <Doorway title="Aerie">
        <Failed error={session.error} onRetry={() => void session.refetch()} />
      </Doorway>
    )
  }

  const { user, needsSetup } = session.data.data
  if (needsSetup) return <SetUp onDone={enter} />
  if (!user) {
    return (
      <Doorway title="Sign in">
        <SignInForm onSignedIn={enter} />
      </Doorway>
    )
  }
  return (
    <UserContext.Provider value={user}>
      {children}
      <SignInAgain />
    </UserContext.Provider>
  )
}
