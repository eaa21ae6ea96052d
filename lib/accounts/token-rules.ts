import { type Scope, SCOPES } from '../../schemas/token.js'
import { readDate } from '../dates/index.js'
import { withAnswer } from '../errors.js'
import { TokenFieldsError } from './errors.js'
import { isEmpty, isValidName, MAX_NAME_LENGTH } from './fields.js'

/** What was asked for, unchecked. */
export type TokenFields = Partial<Record<'name' | 'scopes' | 'expiresAt', unknown>>

export interface TokenTerms {
  name: string
  scopes: Scope[]
  /** Unix milliseconds, or null for never. */
  expiresAt: number | null
}

type Refuse = (message: string) => void

/** Later times do not fit the four-digit year of the ISO form. */
const LATEST_EXPIRY = Date.UTC(10_000, 0) - 1

export function isScope(value: unknown): value is Scope {
  return SCOPES.some((scope) => scope === value)
}

/** Throws one error that names every wrong field. */
export function readTokenTerms(fields: TokenFields): TokenTerms {
  const details: { field: string; message: string }[] = []
  const refuse = (field: string) => (message: string) => details.push({ field, message })
  const terms = {
    name: readName(fields.name, refuse('name')),
    scopes: readScopes(fields.scopes, refuse('scopes')),
    expiresAt: readExpiry(fields.expiresAt, refuse('expiresAt')),
  }
  if (details.length === 0) return terms
  const sentences = details.map(({ message }) => message).join(' ')
  throw withAnswer(new TokenFieldsError(sentences), { fields: { details } })
}

function readName(value: unknown, refuse: Refuse): string {
  const name = typeof value === 'string' ? value.trim() : ''
  if (!isValidName(name)) {
    refuse(`The name must be 1 to ${MAX_NAME_LENGTH} characters, with no control characters.`)
  }
  return name
}

function readScopes(value: unknown, refuse: Refuse): Scope[] {
  const asked: unknown[] = Array.isArray(value) ? value : []
  const unknown = asked.find((scope) => !isScope(scope))
  const choices = SCOPES.join(', ')
  if (asked.length === 0) refuse(`The scopes must be a list of one or more of ${choices}.`)
  else if (unknown !== undefined) {
    refuse(`The scope ${JSON.stringify(unknown).slice(0, 100)} is not one of ${choices}.`)
  }
  return [...new Set(asked.filter(isScope))]
}

function readExpiry(value: unknown, refuse: Refuse): number | null {
  if (isEmpty(value)) return null
  const time = timeOf(value)
  if (!Number.isInteger(time)) {
    refuse('The expiry must be a time such as 2031-04-25T09:30:00Z, or Unix milliseconds.')
  } else if (time <= Date.now()) refuse('The expiry must be in the future.')
  else if (time > LATEST_EXPIRY) refuse('The expiry must be before the year 10000.')
  return time
}

function timeOf(value: unknown): number {
  if (typeof value === 'number') return value
  if (typeof value !== 'string') return NaN
  // A form can only send text. Fewer digits may be a date, such as 20310425.
  if (/^\d{10,}$/.test(value)) return Number(value)
  const reading = readDate(value, 'UTC')
  return reading.ok ? reading.time : NaN
}
