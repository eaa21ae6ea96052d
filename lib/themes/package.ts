import type { JsonObject } from '../../schemas/json.js'
import { withAnswer } from '../errors.js'
import { describeSize } from '../sizes.js'
import { InvalidManifestError, InvalidPackageError } from './errors.js'
import { checkManifest } from './manifest-rules.js'
import { readManifest } from './manifest.js'
import type { ThemeFile } from './theme-files.js'
import { LAYOUT, MANIFEST, STYLESHEET } from './theme.js'

export interface PackageLimits {
  bytes: number
  files: number
}

/** A package that has passed every rule. */
export interface ThemePackage {
  info: JsonObject
  files: ThemeFile[]
}

/** One broken rule. `file` is the path in the theme that it is about. */
export interface Fault {
  file: string
  message: string
  line?: number
}

/** An answer stays short, however many entries of a package are wrong. */
export const MAX_REASONS = 100

export const packageFault = (file: string, cause: string): Fault => ({
  file,
  message: `Invalid theme package: ${cause}`,
})

export const tooManyFiles = ({ files }: PackageLimits): Fault =>
  packageFault('', `it has more than the limit of ${files} files`)

export function checkSize(files: { size: number }[], limits: PackageLimits): Fault[] {
  const faults: Fault[] = []
  if (files.reduce((sum, { size }) => sum + size, 0) > limits.bytes) {
    const limit = describeSize(limits.bytes)
    faults.push(packageFault('', `it unpacks to more than the limit of ${limit}`))
  }
  if (files.length > limits.files) faults.push(tooManyFiles(limits))
  return faults
}

/** Whether the required files are among `paths`, in which a folder ends in `/`. */
export function checkRequiredFiles(paths: string[]): Fault[] {
  const faults: Fault[] = []
  if (!paths.includes(MANIFEST)) faults.push(packageFault(MANIFEST, `${MANIFEST} not found`))
  if (!paths.some((path) => path.startsWith('templates/'))) {
    faults.push(packageFault('templates', 'templates directory not found'))
  } else if (!paths.includes(LAYOUT)) {
    faults.push({ file: LAYOUT, message: 'Invalid theme: missing required templates: layout.html' })
  }
  if (!paths.includes(STYLESHEET)) {
    faults.push({ file: STYLESHEET, message: `Invalid theme: missing ${STYLESHEET}` })
  }
  return faults
}

/** Whether every file can have its own path on any file system, some of which ignore case. */
export function checkPaths(paths: string[]): Fault[] {
  const faults: Fault[] = []
  const seen = new Set<string>()
  for (const path of paths) {
    if (seen.has(path.toLowerCase())) faults.push(packageFault(path, `"${path}" is in it twice`))
    seen.add(path.toLowerCase())
    if (!isStorable(path)) {
      const cause = `${JSON.stringify(path.slice(0, 100))} cannot be the name of a file`
      faults.push(packageFault(path, cause))
    }
  }
  const clashes = paths
    .filter(isStorable)
    .flatMap((path) => foldersOf(path).filter((folder) => seen.has(folder.toLowerCase())))
  for (const path of new Set(clashes)) {
    faults.push(packageFault(path, `"${path}" is both a file and a folder`))
  }
  return faults
}

function isStorable(path: string): boolean {
  const fits = (text: string, bytes: number) => Buffer.byteLength(text) <= bytes
  return (
    fits(path, 700) && path.split('/').every((name) => fits(name, 255)) && !/\p{Cc}/u.test(path)
  )
}

const foldersOf = (path: string) =>
  [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index))

/** Applies the rules for theme.json, if there is one among `files`. */
export async function checkManifestIn(
  files: ThemeFile[],
): Promise<{ info?: JsonObject; faults: Fault[] }> {
  const manifest = files.find(({ path }) => path === MANIFEST)
  if (!manifest) return { faults: [] }
  const reading = await readManifest(manifest)
  if ('fault' in reading) {
    return { faults: [{ file: MANIFEST, message: reading.fault, line: reading.line }] }
  }
  const faults = checkManifest(reading.info).map((message) => ({ file: MANIFEST, message }))
  return { info: reading.info, faults }
}

/** The error for a bad package. `reasons` has them all, and the other fields those of one kind. */
export function refusal(manifestFaults: Fault[], otherFaults: Fault[]): Error {
  const messagesOf = (faults: Fault[]) => faults.slice(0, MAX_REASONS).map(({ message }) => message)
  const validationErrors = messagesOf(manifestFaults)
  const reasons = [...validationErrors, ...messagesOf(otherFaults)]
  if (validationErrors.length === 0) {
    return withAnswer(new InvalidPackageError(), { fields: { message: reasons[0] ?? '', reasons } })
  }
  const message = `Theme validation failed: ${validationErrors.join(', ')}`
  return withAnswer(new InvalidManifestError(), { fields: { validationErrors, message, reasons } })
}
