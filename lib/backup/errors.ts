import createError from '@fastify/error'
import { messageOf } from '../errors.js'

export const BackupError = createError<[reason: string]>(
  'AERIE_BACKUP_FAILED',
  'No backup was made: %s.',
)

export const RestoreError = createError<[reason: string]>(
  'AERIE_RESTORE_FAILED',
  'Nothing was restored: %s.',
)

/** An error's message, as a clause for the two above. */
export function reasonOf(error: unknown, signal?: AbortSignal): string {
  return signal?.aborted ? 'it was interrupted' : messageOf(error).replace(/\.$/, '')
}
