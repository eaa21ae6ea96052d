import { ApiError } from '../api/request'
import { createStore } from '../ui/store'

/** The requests that wait for the user to sign in again. */
export const waiting = createStore<(() => void)[]>([])

/** Runs `attempt`, and if the session has ended, again once the user is back. Nothing is unmounted. */
export async function withSession<Result>(attempt: () => Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      return await attempt()
    } catch (error) {
      if (!(error instanceof ApiError) || error.code !== 'AERIE_UNAUTHORIZED') throw error
      await new Promise<void>((resume) => waiting.set([...waiting.get(), resume]))
    }
  }
}

export function resumeWaiting(): void {
  const resumes = waiting.get()
  waiting.set([])
  for (const resume of resumes) resume()
}
