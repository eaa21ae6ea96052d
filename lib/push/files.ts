import { join, resolve } from 'node:path'
import { statOf, walk } from '../disk/walk.js'
import { SIDECAR_SUFFIX } from '../media/names.js'

export interface LocalFile {
  /** The path as it was given, for messages. */
  file: string
  path: string
  size: number
}

export interface Unreadable {
  file: string
  error: string
}

export const NOT_FOUND = 'There is no such file or folder.'
export const DENIED = 'It cannot be read: check its permissions.'

/** The files that `names` stand for, each once. A folder gives all below it, in order of path. */
export function findFiles(dir: string, names: string[]): (LocalFile | Unreadable)[] {
  const found = names.flatMap((name) => filesAt(resolve(dir, name), name))
  return [...new Map(found.map((each) => [resolve(dir, each.file), each])).values()]
}

function filesAt(root: string, name: string): (LocalFile | Unreadable)[] {
  // An unset variable in a script must not stand for the whole folder.
  if (name === '') return [{ file: '""', error: NOT_FOUND }]

  const found: (LocalFile | Unreadable)[] = []
  const refuse = (error: string) => (path: string) => found.push({ file: join(name, path), error })
  const listeners = { onDenied: refuse(DENIED), onMisnamed: refuse('Its name is not UTF-8.') }
  let exists = false
  for (const { path, stats } of walk(root, '', listeners)) {
    exists = true
    if (!stats.isFile() || (path === '' ? isBesideItsFile(root) : path.endsWith(SIDECAR_SUFFIX)))
      continue
    found.push({ file: join(name, path), path: join(root, path), size: Number(stats.size) })
  }
  if (!exists && found.length === 0) return [{ file: name, error: NOT_FOUND }]
  return found.sort((a, b) => (a.file < b.file ? -1 : 1))
}

/** A shell's `*` names sidecars too. */
function isBesideItsFile(path: string): boolean {
  return (
    path.endsWith(SIDECAR_SUFFIX) && statOf(path.slice(0, -SIDECAR_SUFFIX.length)) !== undefined
  )
}
