import { realpathSync } from 'node:fs'
import { isAbsolute, join, relative, sep } from 'node:path'
import type { Problem } from '../../schemas/problem.js'
import type { BlobFolder, Blobs } from '../blobs/blobs.js'
import { createFileBlobs } from '../blobs/file-blobs.js'
import { hasCode } from '../errors.js'
import { PACKAGE_ROOT } from '../package.js'
import { readManifest } from './manifest.js'
import { fileIn, type OpenTheme } from './theme-files.js'
import { LAYOUT, MANIFEST, themeOf } from './theme.js'

/** The folder of themes in each shelf's store. */
export const THEMES = 'themes'

/** One of the places that themes are found in. Only installed themes are ever changed. */
export interface Shelf {
  origin: 'installed' | 'site' | 'bundled'
  store: Pick<Blobs, 'namesIn' | 'folder' | 'watch'>
  location: string
}

export interface FoundTheme extends OpenTheme {
  origin: Shelf['origin']
  location: string
  /** Whether it can be the active theme. */
  isUsable: boolean
}

export interface Survey {
  /** In the order of their names. */
  themes: Map<string, FoundTheme>
  /** What is wrong with folders that were meant as themes, by the folder's name. */
  faults: { name: string; problem: Omit<Problem, 'level'> }[]
}

/** The shelves in the order that they are searched. */
export function shelvesOf(siteDir: string, blobs: Blobs): Shelf[] {
  const bundledDir = join(PACKAGE_ROOT, THEMES)
  const fromSite = relative(realpathSync(siteDir), bundledDir)
  const isInSite = !isAbsolute(fromSite) && fromSite.split(sep)[0] !== '..'
  const installed: Shelf = { origin: 'installed', store: blobs, location: `content/${THEMES}` }
  const own: Shelf = { origin: 'site', store: createFileBlobs(siteDir), location: THEMES }
  const bundled: Shelf = {
    origin: 'bundled',
    store: createFileBlobs(PACKAGE_ROOT),
    location: (isInSite ? fromSite : bundledDir).replaceAll(sep, '/'),
  }
  return fromSite === THEMES ? [installed, bundled] : [installed, own, bundled]
}

export const isDenied = (error: unknown): boolean => hasCode(error, 'EACCES', 'EPERM')

export const DENIED = 'The theme cannot be read: check the permissions of its files.'

/** Of the themes that share a name the first usable one wins, so a broken copy hides nothing. */
export async function survey(shelves: Shelf[]): Promise<Survey> {
  const themes = new Map<string, FoundTheme>()
  const faults: Survey['faults'] = []
  for (const { origin, store, location: shelf } of shelves) {
    for (const name of await store.namesIn(THEMES)) {
      // Aether unpacks into folders with such names, and can leave them behind.
      if (name.startsWith('_temp') || themes.get(name)?.isUsable) continue
      const location = `${shelf}/${name}`
      const folder = store.folder(`${THEMES}/${name}`)
      const { info, problem } = await inspect(folder, location)
      if (problem) faults.push({ name, problem })
      if (!info || (problem && themes.has(name))) continue
      themes.set(name, { theme: themeOf(name, info), folder, origin, location, isUsable: !problem })
    }
  }
  return { themes: new Map([...themes].sort(([a], [b]) => (a < b ? -1 : 1))), faults }
}

async function inspect(folder: BlobFolder, location: string) {
  const file = `${location}/${MANIFEST}`
  try {
    const [manifest, layout] = [await folder.describe(MANIFEST), await folder.describe(LAYOUT)]
    if (!manifest) {
      return layout ? { problem: { file, message: `A theme needs a ${MANIFEST}.` } } : {}
    }
    const reading = await readManifest(fileIn(folder, manifest))
    if ('fault' in reading) return { problem: { file, line: reading.line, message: reading.fault } }
    if (layout) return { info: reading.info }
    const message = 'The layout is missing, so the theme cannot be used.'
    return { info: reading.info, problem: { file: `${location}/${LAYOUT}`, message } }
  } catch (error) {
    if (isDenied(error)) return { problem: { file: location, message: DENIED } }
    throw error
  }
}
