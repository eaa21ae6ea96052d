import { Writable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { isFolderPath } from '../blobs/blobs.js'
import { type Archive, type ArchiveEntry, DamagedArchiveError, openArchive } from '../zip/reader.js'
import {
  checkManifestIn,
  checkPaths,
  checkRequiredFiles,
  checkSize,
  type Fault,
  MAX_REASONS,
  packageFault,
  type PackageLimits,
  refusal,
  type ThemePackage,
  tooManyFiles,
} from './package.js'
import type { ThemeFile } from './theme-files.js'
import { MANIFEST } from './theme.js'

/** Folders and clutter do not count as files, but each entry takes time and memory to list. */
const ENTRIES_PER_FILE = 20

export interface ZipSource {
  file: string
  /** For the archive of a whole repository: the theme's folder, below the wrapping one. */
  folder?: string
}

interface PlacedEntry extends ArchiveEntry {
  path: string
}

/** Runs `use` on the theme in a zip, or throws with every reason against it. Writes nothing. */
export async function withZipPackage<Result>(
  { file, folder }: ZipSource,
  limits: PackageLimits,
  use: (themePackage: ThemePackage) => Promise<Result>,
): Promise<Result> {
  const archive = await openArchive(file).catch(refuseUnreadable)
  try {
    return await use(await check(archive, limits, folder).catch(refuseUnreadable))
  } finally {
    archive.close()
  }
}

function refuseUnreadable(error: unknown): never {
  if (!(error instanceof DamagedArchiveError)) throw error
  throw refusal([], [packageFault('', `the zip file cannot be read (${error.message})`)])
}

async function check(archive: Archive, limits: PackageLimits, folder?: string) {
  if (archive.entryCount > limits.files * ENTRIES_PER_FILE) {
    throw refusal([], [tooManyFiles(limits)])
  }
  const { entries, faults } = findTheme(await archive.entries(), folder)
  const files = entries.filter(({ kind }) => kind === 'file')
  const sizeFaults = checkSize(files, limits)
  const isWithinLimits = sizeFaults.length === 0
  // Past a limit only theme.json is unpacked, which has a limit of its own.
  const isSmallManifest = ({ path, size }: ThemeFile) => path === MANIFEST && size <= limits.bytes
  const { sound, damage } = await verify(
    isWithinLimits ? files : files.filter(isSmallManifest).slice(0, 1),
  )
  const manifest = await checkManifestIn(sound)
  const otherFaults = [
    faults,
    sizeFaults,
    isWithinLimits ? checkPaths(files.map(({ path }) => path)) : [],
    damage,
    checkRequiredFiles(entries.map(({ path, kind }) => (kind === 'folder' ? `${path}/` : path))),
  ].flat()
  if (!manifest.info || manifest.faults.length + otherFaults.length > 0) {
    throw refusal(manifest.faults, otherFaults)
  }
  return { info: manifest.info, files }
}

const leavesPackage = (name: string) => /^\/|^[a-z]:|(^|\/)\.\.(\/|$)/i.test(name)

const isClutter = (path: string) =>
  !isFolderPath(path.replaceAll('\0', '_')) ||
  /(^|\/)(__MACOSX(\/|$)|(Thumbs\.db|desktop\.ini)$)/.test(path)

/** The entries of the theme, with their paths in it. */
function findTheme(all: ArchiveEntry[], folder?: string) {
  const faults: Fault[] = []
  const placed: PlacedEntry[] = []
  for (const entry of all) {
    const names = entry.name.split('/').filter((name) => name !== '' && name !== '.')
    // macOS writes names decomposed, while stylesheets name files composed.
    const path = names.join('/').normalize('NFC')
    if (leavesPackage(entry.name)) {
      faults.push(packageFault(entry.name, `"${entry.name}" leads out of the package`))
    } else if (!isClutter(path)) placed.push({ ...entry, path })
  }

  const roots = folder === undefined ? rootsIn(placed) : [`${wrapperOf(placed)}${folder}/`]
  if (roots.length > 1) faults.push(packageFault('', `it has several themes: ${roots.join(', ')}`))
  const [root = wrapperOf(placed)] = roots
  const inside = placed.filter(({ path }) => path.startsWith(root))
  // The rest of a repository is none of our business.
  for (const { kind, path } of folder === undefined ? placed : inside) {
    if (kind === 'link') faults.push(packageFault(path, `"${path}" is a link`))
  }
  const entries = inside.map((entry) => ({ ...entry, path: entry.path.slice(root.length) }))
  return { entries, faults }
}

/** The folders that hold a theme.json: the top, or else those directly below it. */
function rootsIn(entries: PlacedEntry[]): string[] {
  const manifests = entries.filter(({ kind, path }) => kind !== 'folder' && path.endsWith(MANIFEST))
  const folders = new Set(manifests.map(({ path }) => path.slice(0, -MANIFEST.length)))
  return folders.has('') ? [''] : [...folders].filter((path) => /^[^/]+\/$/.test(path))
}

/** The one folder that holds everything, if there is one. */
function wrapperOf(entries: PlacedEntry[]): string {
  const files = entries.filter(({ kind }) => kind !== 'folder')
  const [top = '', ...others] = new Set(files.map(({ path }) => /^[^/]+\//.exec(path)?.[0] ?? ''))
  return others.length === 0 ? top : ''
}

/** Unpacks each file to nowhere, so that damage is found before anything is stored. */
async function verify(files: ThemeFile[]) {
  const sound: ThemeFile[] = []
  const damage: Fault[] = []
  for (const file of files) {
    if (damage.length === MAX_REASONS) break
    try {
      await pipeline(file.read(), new Writable({ write: (_chunk, _encoding, done) => done() }))
      sound.push(file)
    } catch (error) {
      if (!(error instanceof DamagedArchiveError)) throw error
      damage.push(packageFault(file.path, `"${file.path}" cannot be unpacked (${error.message})`))
    }
  }
  return { sound, damage }
}
