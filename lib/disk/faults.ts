import { existsSync, statfsSync } from 'node:fs'
import createError from '@fastify/error'
import { messageOf } from '../errors.js'

const DiskError = createError<[fault: string]>('AERIE_DISK', 'Nothing was saved, because %s.', 507)

/** Each with the system's codes and SQLite's, and what libsql says where it gives no code. */
const FAULTS: [fault: string, signs: RegExp][] = [
  ['the disk is full', /^(ENOSPC|EDQUOT|EFBIG|SQLITE_FULL)\b|database or disk is full/],
  ['the disk is read-only', /^(EROFS|SQLITE_READONLY)|attempt to write a readonly database/],
  ['the disk is full or failing', /^(EIO\b|SQLITE_IOERR)|disk I\/O error/],
  ['a file or folder may not be written', /^(EACCES|EPERM)\b/],
]

/** What is wrong with the disk, if that is what an error, or its cause, comes down to. */
export function diskFaultOf(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined
  // An error with a status is one of ours, and may quote what a user wrote.
  const sign =
    'statusCode' in error ? '' : 'code' in error && error.code ? error.code : messageOf(error)
  const found = FAULTS.find(([, signs]) => typeof sign === 'string' && signs.test(sign))
  return found?.[0] ?? diskFaultOf(error.cause)
}

/** The answer for a caller whose write failed so. */
export function asDiskError(error: unknown) {
  const fault = diskFaultOf(error)
  return fault === undefined ? undefined : new DiskError(fault)
}

/** Fails as a write would, unless the folder's disk has this much room. */
export function checkRoom(folder: string, bytes: number): void {
  const disk = existsSync(folder) ? statfsSync(folder) : undefined
  // Some virtual file systems report no size at all.
  if (!disk?.blocks) return
  if ((process.getuid?.() === 0 ? disk.bfree : disk.bavail) * disk.bsize >= bytes) return
  throw Object.assign(new Error(`Too little room is left in ${folder}`), { code: 'ENOSPC' })
}
