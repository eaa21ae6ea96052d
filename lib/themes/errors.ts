import createError from '@fastify/error'
import { diskFaultOf } from '../disk/faults.js'
import { isForCaller, withAnswer } from '../errors.js'

export const ThemeNotFoundError = createError<[]>('AERIE_THEME_NOT_FOUND', 'Theme not found', 404)

export const UnknownThemeSettingError = createError<[]>(
  'AERIE_THEME_NOT_FOUND',
  'Theme not found',
  400,
)

export const ActiveThemeError = createError<[action: 'delete' | 'update']>(
  'AERIE_THEME_ACTIVE',
  'Cannot %s the active theme. Please switch to another theme first.',
  400,
)

export const ReadOnlyThemeError = createError<[action: 'delete' | 'update', kind: string]>(
  'AERIE_THEME_READ_ONLY',
  'Cannot %s %s.',
  400,
)

export const NoPackageError = createError<[]>(
  'AERIE_THEME_NO_PACKAGE',
  'No theme package uploaded',
  400,
)

export const NotZipError = createError<[]>('AERIE_THEME_NOT_ZIP', 'Only ZIP files are allowed', 400)

export const InvalidManifestError = createError<[]>(
  'AERIE_THEME_INVALID_MANIFEST',
  'Theme validation failed',
  400,
)

export const InvalidPackageError = createError<[]>(
  'AERIE_THEME_INVALID_PACKAGE',
  'Failed to upload theme',
  400,
)

export const RefreshFailedError = createError<[]>(
  'AERIE_THEME_REFRESH_FAILED',
  'Failed to refresh themes',
  500,
)

/** A failure whose message was written for the caller, to be given as another's `details`. */
export class ExplainedError extends Error {}

function detailsOf(cause: unknown): string {
  if (cause instanceof ExplainedError) return cause.message
  if (!isForCaller(cause)) return "The cause is in the server's log."
  const { answer } = cause as { answer?: { fields?: { reasons?: string[] } } }
  return answer?.fields?.reasons?.join('; ') ?? cause.message
}

/** For `catch`: fails with `Failure`, and says why in `details` without giving internals away. */
export function failWith(Failure: new () => Error): (cause: unknown) => never {
  return (cause) => {
    // A full disk has an answer of its own.
    if (diskFaultOf(cause) !== undefined) throw cause
    const error = Object.assign(new Failure(), { cause })
    throw withAnswer(error, { fields: { details: detailsOf(cause) } })
  }
}
