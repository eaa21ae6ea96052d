import { existsSync } from 'node:fs'
import { mkdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'

/** Makes the folder for accounts and caches: private to its owner, and out of git. */
export async function ensureStateFolder(dir: string): Promise<void> {
  await mkdir(dir, { recursive: true, mode: 0o700 })
  const ignoreFile = join(dir, '.gitignore')
  if (!existsSync(ignoreFile)) await writeFile(ignoreFile, '*\n')
}
