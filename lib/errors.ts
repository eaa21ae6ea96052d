import { isNativeError } from 'node:util/types'
import createError from '@fastify/error'
import type { JsonObject } from '../schemas/json.js'

/** What an error adds to its HTTP answer, beside its status, code and sentence. */
export interface ErrorAnswer {
  fields?: JsonObject
  headers?: Record<string, string | number>
}

export function withAnswer<Cause extends Error>(error: Cause, answer: ErrorAnswer): Cause {
  return Object.assign(error, { answer })
}

/** Names the field that an error is about, so that a form can show it there. */
export function onField<Cause extends Error>(field: string, error: Cause, message?: string): Cause {
  return withAnswer(error, { fields: { details: [{ field, message: message ?? error.message }] } })
}

export const InvalidDataError = createError<[]>('AERIE_INVALID_DATA', 'Invalid data', 400)

export const EndpointNotFoundError = createError<[]>(
  'AERIE_ENDPOINT_NOT_FOUND',
  'Endpoint not found',
  404,
)

export const StoreAwayError = createError<[store: string]>(
  'AERIE_STORE_AWAY',
  'The %s does not answer. Try again shortly.',
  503,
)

export function storeAway(store: 'database' | 'file store', cause: unknown): Error {
  const error = withAnswer(new StoreAwayError(store), { headers: { 'retry-after': 5 } })
  return Object.assign(error, { cause })
}

/** Whether `error` is a system or driver error with one of these codes. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  // A timeout in node:vm is an error of another realm.
  const isError = error instanceof Error || isNativeError(error)
  return isError && 'code' in error && codes.includes(String(error.code))
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** Whether an error is one of ours, with a sentence that is meant for the caller. */
export function isForCaller(error: unknown): error is Error & { code: string; statusCode: number } {
  if (!(error instanceof Error && 'code' in error && 'statusCode' in error)) return false
  return /^(AERIE_|DUPLICATE_SLUG$)/.test(String(error.code)) && error.statusCode !== 500
}

/** What to tell someone at a terminal. Where the API fixes the wording, a field's problem says more. */
export function sentenceFor(error: unknown): string {
  const { answer } = error as { answer?: { fields?: { details?: { message: string }[] } } }
  return answer?.fields?.details?.map(({ message }) => message).join(' ') ?? messageOf(error)
}
