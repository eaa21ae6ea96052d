import createError from '@fastify/error'
import { parseOptions } from '@node-rs/argon2'
import type { ParseError } from 'jsonc-parser'
import type { User } from '../../schemas/user.js'
import { messageOf } from '../errors.js'
import { jsonc } from '../jsonc.js'
import { writeFact } from '../state/facts.js'
import type { State } from '../state/tables.js'
import { decodeText } from '../text/decode.js'
import { fieldsOf, isBlank, isRole, isStorable } from './fields.js'
import { newId } from './secrets.js'
import { anyUser, insertUser, toUser, type UserRecord, withUsersLocked } from './user-rows.js'

const UsersFileError = createError<[file: string, fault: string]>(
  'AERIE_USERS_FILE',
  '%s cannot be imported (%s): mend it, or move it away to start without its users.',
)

/**
 * Imports Aether's users.json, all or nothing, and returns whom it imported. Only a site with no
 * user reads the file, so nobody comes back after a delete, and nobody arrives by a `git pull`.
 */
export async function importAetherUsers(
  state: State,
  file: string,
  read: () => Promise<Buffer | undefined>,
): Promise<User[]> {
  if (await anyUser(state)) return []
  const records = await read()
    .then(recordsIn)
    .catch((error: unknown) => {
      throw new UsersFileError(file, messageOf(error))
    })
  if (records.length === 0) return []

  return withUsersLocked(state, async (transaction) => {
    if (await anyUser(transaction)) return []
    const imported = new Map<string, User>()
    for (const record of records) {
      const id = imported.has(record.id) ? newId() : record.id
      imported.set(id, toUser(await insertUser(transaction, { ...record, id })))
    }
    await writeFact(transaction, 'aether-import', 'imported')
    return [...imported.values()]
  })
}

function recordsIn(bytes: Buffer | undefined): UserRecord[] {
  const text = bytes ? decodeText(bytes) : ''
  if (text.trim() === '') return []

  // JSON.parse would quote the text around a fault, and so put a password hash in the log.
  const faults: ParseError[] = []
  const entries: unknown = jsonc().parse(text, faults, { allowTrailingComma: true })
  if (faults[0]) {
    throw new Error(`line ${text.slice(0, faults[0].offset).split('\n').length} is not valid JSON`)
  }
  if (!Array.isArray(entries)) throw new Error('it is not a list of users')
  return entries.map(toRecord)
}

function toRecord(entry: unknown, index: number): UserRecord {
  const { id, username, email, passwordHash, role, createdAt, updatedAt } = fieldsOf(entry)
  if (!isText(username)) throw new Error(`user ${index + 1} has no usable username`)
  if (!isArgon2Hash(passwordHash)) throw new Error(`user ${index + 1} has no Argon2 passwordHash`)
  const created = timeOf(createdAt) ?? Date.now()
  return {
    id: isText(id) ? id : newId(),
    username,
    email: isText(email) ? email : '',
    passwordHash,
    role: isRole(role) ? role : 'editor',
    createdAt: created,
    updatedAt: timeOf(updatedAt) ?? created,
  }
}

function isText(value: unknown): value is string {
  return typeof value === 'string' && !isBlank(value) && isStorable(value)
}

function isArgon2Hash(value: unknown): value is string {
  try {
    return typeof value === 'string' && parseOptions(value).outputLen > 0
  } catch {
    return false
  }
}

function timeOf(value: unknown): number | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') return undefined
  const time = new Date(value).getTime()
  return Number.isNaN(time) ? undefined : time
}
