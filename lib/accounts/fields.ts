import { type Role, ROLES } from '../../schemas/user.js'
import { onField } from '../errors.js'
import { isJsonObject } from '../json.js'
import { InvalidNameError, InvalidRoleError, ShortPasswordError } from './errors.js'

export const MIN_PASSWORD_LENGTH = 8

/** The longest email address that mail servers accept. It serves for other names too. */
export const MAX_NAME_LENGTH = 254

/** The fields of a body that has not been validated. Anything but an object has none. */
export function fieldsOf(body: unknown): Record<string, unknown> {
  return isJsonObject(body) ? body : {}
}

export function isEmpty(value: unknown): value is undefined | null | '' {
  return value === undefined || value === null || value === ''
}

/** As `isEmpty`, for names and emails, which are trimmed. Passwords never are. */
export function isBlank(value: unknown): boolean {
  return isEmpty(typeof value === 'string' ? value.trim() : value)
}

export function isRole(value: unknown): value is Role {
  return ROLES.some((role) => role === value)
}

/** The form in which names and emails are compared: trimmed, in one case and one Unicode form. */
export function comparable(name: string): string {
  const trimmed = name.trim()
  // Normalising takes quadratic time on a run of accents, and no real name is this long.
  if (trimmed.length > 4 * MAX_NAME_LENGTH) return trimmed
  return trimmed.toLowerCase().toUpperCase().toLowerCase().normalize()
}

/** Whether both databases keep the text as it is. Neither can hold a NUL. */
export function isStorable(text: string): boolean {
  return !text.includes('\0') && text.isWellFormed()
}

export function isLongEnough(password: string): boolean {
  // Counted in code points, each of which is at most two code units.
  return Array.from(password.slice(0, 2 * MIN_PASSWORD_LENGTH)).length >= MIN_PASSWORD_LENGTH
}

export function checkPassword(password: string, field = 'password'): void {
  if (!isLongEnough(password)) throw onField(field, new ShortPasswordError(MIN_PASSWORD_LENGTH))
}

/** The rules whose errors come before "Invalid data". An empty field passes. */
export function checkPasswordAndRole({ password, role }: Record<string, unknown>): void {
  if (typeof password === 'string' && password !== '') checkPassword(password)
  if (!isEmpty(role) && !isRole(role)) throw onField('role', new InvalidRoleError())
}

export function isValidName(name: string): boolean {
  return name !== '' && name.length <= MAX_NAME_LENGTH && !/[\p{Cc}\p{Cs}]/u.test(name)
}

export function checkName(field: 'username' | 'email', name: string): void {
  const label = field === 'email' ? 'Email' : 'Username'
  if (!isValidName(name)) throw onField(field, new InvalidNameError(label, MAX_NAME_LENGTH))
}
