import { ApiError } from '../api/request'
import { plural } from '../ui/words'

// What the answer to a password check says about the lockout.

const FEW_ATTEMPTS = 2

/** The `Date` header may lag and the lock's end is rounded up, which must not add a minute. */
const ROUNDING_SECONDS = 5

const attemptsLeft = (error: Error) =>
  Number((error instanceof ApiError && error.headers.get('x-ratelimit-remaining')) || Infinity)

/** 0 if there is no lock. It goes by the server's clock, since the browser's may be wrong. */
export function secondsLocked(error: Error): number {
  if (!(error instanceof ApiError)) return 0
  const { code, headers } = error
  if (/^AERIE_(ACCOUNT|ADDRESS)_LOCKED$/.test(code)) return Number(headers.get('retry-after'))
  if (attemptsLeft(error) > 0) return 0
  const now = Date.parse(headers.get('date') ?? '') / 1000
  return Math.max(1, Number(headers.get('x-ratelimit-reset')) - now - ROUNDING_SECONDS) || 1
}

export function whenToRetry(seconds: number): string {
  return `Try again in ${seconds > 60 ? plural(Math.ceil(seconds / 60), 'minute') : 'a minute'}.`
}

/** A sentence to append when a lockout is near, and else nothing. */
export function lockoutWarning(error: Error): string {
  const left = attemptsLeft(error)
  return left <= FEW_ATTEMPTS ? ` ${plural(left, 'attempt')} left before a lockout.` : ''
}
