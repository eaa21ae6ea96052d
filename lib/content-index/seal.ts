// SQLite keeps no checksums, so a page that was overwritten can read as sound. A closed index gets
// a note of its size and time, by which the next start knows whether anything has touched it.
import { readFile, rm, stat, writeFile } from 'node:fs/promises'
import { unlessMissing } from '../disk/missing.js'

const sealOf = (file: string) => `${file}.seal`

async function describe(file: string): Promise<string> {
  const { size, mtimeNs } = await stat(file, { bigint: true })
  return `${size} ${mtimeNs}`
}

export async function seal(file: string): Promise<void> {
  await writeFile(sealOf(file), await describe(file))
}

/** Takes the seal off, and tells how it was found. After a crash there is none. */
export async function unseal(file: string): Promise<'intact' | 'broken' | 'none'> {
  const noted = await unlessMissing(readFile(sealOf(file), 'utf8'))
  await rm(sealOf(file), { force: true })
  if (!noted) return 'none'
  return noted === (await unlessMissing(describe(file))) ? 'intact' : 'broken'
}
