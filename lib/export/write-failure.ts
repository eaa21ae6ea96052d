import { getSystemErrorMap } from 'node:util'

const DATABASE_CANNOT_WRITE = /^SQLITE_(FULL|IOERR|READONLY|CANTOPEN)/

/** One sentence for a folder that is full or closed to us. Any other error is returned as it is. */
export function asWriteFailure(
  error: unknown,
  folder: string,
  outcome = 'Nothing was exported',
): unknown {
  const reason = error instanceof Error ? whyUnwritable(error, folder) : undefined
  if (reason === undefined) return error
  return new Error(`${outcome}: ${folder} cannot be written (${reason}).`, { cause: error })
}

function whyUnwritable(error: NodeJS.ErrnoException, folder: string): string | undefined {
  const { code = '', errno = 0, syscall, path = folder } = error
  if (DATABASE_CANNOT_WRITE.test(code)) return error.message
  const isAboutFolder = path.startsWith(folder) || folder.startsWith(path)
  return isAboutFolder && syscall !== 'read' ? getSystemErrorMap().get(errno)?.[1] : undefined
}
