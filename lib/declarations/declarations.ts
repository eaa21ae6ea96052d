import { buffer } from 'node:stream/consumers'
import type { Problem } from '../../schemas/problem.js'
import type { Blobs } from '../blobs/blobs.js'
import { BUILT_IN, type Collection, Collections } from '../collections.js'
import { hasCode } from '../errors.js'
import { describeSize, kibibytes } from '../sizes.js'
import { type Declared, type Neighbours, readDeclaration, wrongDeclaration } from './declaration.js'

export const DECLARATIONS = 'collections'

const EXTENSION = /\.ya?ml$/i
const MAX_BYTES = kibibytes(256)

export interface Declarations {
  collections: Collections
  problems: Problem[]
}

export type DeclarationStore = Pick<Blobs, 'namesIn' | 'read'>

export const isDeclarationFile = (file: string): boolean => EXTENSION.test(file)
export const nameOf = (file: string): string => file.replace(EXTENSION, '').toLowerCase()
export const locationOf = (file: string): string => `content/${DECLARATIONS}/${file}`

export async function declarationFiles(blobs: DeclarationStore): Promise<string[]> {
  return (await blobs.namesIn(DECLARATIONS)).filter(isDeclarationFile).sort()
}

/** Reads them all. While one is wrong, its collection stays as it is in `before`, if it is there. */
export async function readDeclarations(
  blobs: DeclarationStore,
  before: Collections,
): Promise<Declarations> {
  const files = await declarationFiles(blobs)
  const names = [...new Set([...BUILT_IN.map(({ name }) => name), ...files.map(nameOf)])]
  const found = new Map(BUILT_IN.map((collection) => [collection.name, collection]))
  const problems: Problem[] = []

  for (const file of files) {
    const name = nameOf(file)
    const first = files.find((other) => nameOf(other) === name)
    const declared =
      first === file
        ? await readFile(blobs, file, name, { names, earlier: [...found.values()] })
        : wrongDeclaration(`${String(first)} declares "${name}" too, and is the one that counts.`)
    problems.push(...declared.problems.map((problem) => ({ file: locationOf(file), ...problem })))
    const collection: Collection | undefined = declared.collection ?? before.named(name)
    if (collection && first === file) found.set(name, collection)
  }
  const all = [...found.values()]
  const isSame = JSON.stringify(all) === JSON.stringify(before.all)
  return { collections: isSame ? before : new Collections(all), problems }
}

async function readFile(
  blobs: DeclarationStore,
  file: string,
  name: string,
  neighbours: Neighbours,
): Promise<Declared> {
  try {
    const stream = await blobs.read(`${DECLARATIONS}/${file}`, { start: 0, end: MAX_BYTES })
    if (!stream) return wrongDeclaration('This is not a file.')
    const bytes = await buffer(stream)
    if (bytes.length <= MAX_BYTES) return readDeclaration(name, bytes, neighbours)
    return wrongDeclaration(`The file is larger than the limit of ${describeSize(MAX_BYTES)}.`)
  } catch (error) {
    if (!hasCode(error, 'EACCES', 'EPERM', 'EBUSY')) throw error
    return wrongDeclaration('The file cannot be opened: check its permissions.')
  }
}
