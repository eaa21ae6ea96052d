import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useEffect } from 'react'
import type { SessionState } from '../../schemas/auth'
import type { Data } from '../api'
import { queryClient, refresh } from '../api/query-client'
import { send } from '../api/request'
import { Failed, Loading } from '../ui/states'
import { Doorway } from './doorway'
import { resumeWaiting } from './lapse'
import { UserContext } from './session'
import { SetUp } from './set-up'
import { SignInAgain } from './sign-in-again'
import { SignInForm } from './sign-in-form'

const KEY = ['auth', 'session']
const readSession = () => send<Data<SessionState>>('GET', '/auth/session')
const enter = () => refresh('/auth/session')

/** Tabs share the cookie, so a sign-in in another one decides whom this one acts as. */
async function followOtherTabs(): Promise<void> {
  const session = await readSession()
  const { user } = session.data
  const shown = queryClient.getQueryData<typeof session>(KEY)?.data.user
  if (!user) return
  // What the first user had not saved stays in this browser, under their name.
  if (shown && shown.id !== user.id) location.reload()
  else {
    queryClient.setQueryData(KEY, session)
    resumeWaiting()
  }
}

/** Shows its children to a signed-in user, and else the way in. */
export function Gate({ children }: { children: ReactNode }) {
  const session = useQuery({
    queryKey: KEY,
    queryFn: readSession,
    // A session that ends must not take the open screen with it.
    staleTime: Infinity,
  })
  useEffect(() => {
    const onFocus = () => void followOtherTabs().catch(() => undefined)
    addEventListener('focus', onFocus)
    return () => removeEventListener('focus', onFocus)
  }, [])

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
