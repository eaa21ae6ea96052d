import { randomUUID } from 'node:crypto'
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { walk } from './walk.js'

/** For a file that is still being written. The dot hides it from every reader of the site. */
export const temporaryName = (): string => `.aerie-${randomUUID()}.tmp`

const isTemporary = (path: string) => /(^|\/)\.aerie-[\da-f-]{36}\.tmp$/.test(path)

/** Removes those that a crash left below a folder. Nothing may be writing there. */
export async function clearTemporaries(root: string): Promise<void> {
  const left: string[] = []
  const onClutter = (path: string) => isTemporary(path) && left.push(path)
  Array.from(walk(root, '', { skipPlainFiles: true, onClutter }))
  // On a read-only disk they stay, and do no harm.
  for (const path of left) await rm(join(root, path)).catch(() => undefined)
}
