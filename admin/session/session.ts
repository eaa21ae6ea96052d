import { createContext, useContext } from 'react'
import type { User } from '../../schemas/user'
import { ApiError, send } from '../api/request'
import { ADMIN_PATH } from '../place'

export const UserContext = createContext<User | undefined>(undefined)

export function useUser(): User {
  const user = useContext(UserContext)
  if (!user) throw new Error('Nobody is signed in')
  return user
}

export const useIsAdmin = (): boolean => useUser().role === 'admin'

/** Loads the page anew, so that nothing of this user stays in memory. */
export async function signOut(): Promise<void> {
  await send('POST', '/auth/logout').catch((error: unknown) => {
    const wasSignedOut = error instanceof ApiError && error.status === 400
    if (!wasSignedOut) throw error
  })
  location.assign(ADMIN_PATH)
}
