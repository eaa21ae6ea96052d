import { Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import type { Blobs } from '../blobs/blobs.js'
import { Collections } from '../collections.js'
import {
  DECLARATIONS,
  declarationFiles,
  type DeclarationStore,
  isDeclarationFile,
  locationOf,
  nameOf,
  readDeclarations,
} from './declarations.js'

const pathOf = (file: string) => `${DECLARATIONS}/${file}`

export async function listDeclarations(blobs: Blobs): Promise<{ name: string; file: string }[]> {
  return (await declarationFiles(blobs)).map((file) => ({ name: nameOf(file), file }))
}

export async function declarationNamed(blobs: Blobs, name: string): Promise<Buffer> {
  const [file = ''] = await filesDeclaring(blobs, name)
  return buffer((await blobs.read(pathOf(file))) ?? Readable.from([]))
}

export async function removeDeclaration(blobs: Blobs, name: string): Promise<void> {
  for (const file of await filesDeclaring(blobs, name)) await blobs.remove(pathOf(file))
}

/** Stores the files, by name, unless they have an error or would cause one in another. */
export function storeDeclarations(blobs: Blobs, sent: Map<string, Buffer>) {
  const misnamed = [...sent.keys()].find((file) => !isDeclarationFile(file))
  if (misnamed !== undefined) throw new Error(`${misnamed} must end in .yml or .yaml.`)

  return blobs.exclusively(DECLARATIONS, async () => {
    const names = [...sent.keys()].map(nameOf)
    const present = await declarationFiles(blobs)
    const kept = present.filter((file) => !names.includes(nameOf(file)))
    const proposed: DeclarationStore = {
      namesIn: () => Promise.resolve([...kept, ...sent.keys()]),
      async read(path, range) {
        const bytes = sent.get(path.slice(DECLARATIONS.length + 1))
        return bytes ? Readable.from([bytes]) : blobs.read(path, range)
      },
    }
    const known = (await readDeclarations(blobs, new Collections())).problems
    const excused = kept.map(locationOf).filter((file) => known.some((old) => old.file === file))
    const found = (await readDeclarations(proposed, new Collections())).problems
    const problems = found.filter(({ file }) => !excused.includes(file))
    if (problems.some(({ level }) => level === 'error')) return { isStored: false, problems }

    for (const [file, bytes] of sent) {
      // Under the name that it has, since a disk may take two spellings for one file.
      const [own = file, ...others] = present.filter((old) => nameOf(old) === nameOf(file))
      await blobs.write(pathOf(own), bytes)
      for (const other of others) await blobs.remove(pathOf(other))
    }
    return { isStored: true, problems }
  })
}

async function filesDeclaring(blobs: Blobs, name: string): Promise<string[]> {
  const files = (await declarationFiles(blobs)).filter((file) => nameOf(file) === name)
  if (files.length > 0) return files
  throw new Error(`No collection "${name}" is declared: see "aerie collection list".`)
}
