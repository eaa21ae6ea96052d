import { existsSync, realpathSync } from 'node:fs'
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path'

/** Follows the links in as much of a path as exists. */
export function realPathOf(path: string): string {
  if (existsSync(path) || path === dirname(path)) return realpathSync.native(path)
  return join(realPathOf(dirname(path)), basename(path))
}

/** Whether `path` is at or below `folder`, wherever links lead. Neither has to exist. */
export function contains(folder: string, path: string): boolean {
  const way = relative(realPathOf(folder), realPathOf(path))
  return way.split(sep)[0] !== '..' && !isAbsolute(way)
}
