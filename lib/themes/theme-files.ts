import { buffer } from 'node:stream/consumers'
import type { BlobFolder, FolderEntry, FolderFile } from '../blobs/blobs.js'
import { decodeText } from '../text/decode.js'
import { MANIFEST, textIn, type Theme } from './theme.js'

export interface ThemeFile extends FolderFile {
  size: number
}

/** A theme together with its files. */
export interface OpenTheme {
  theme: Theme
  folder: BlobFolder
}

const isTemplate = (path: string) => /\.html$/i.test(path)

/** A file that goes before it is read has no bytes. The watcher then reports that it went. */
export function fileIn(folder: BlobFolder, { path, size }: FolderEntry): ThemeFile {
  return {
    path,
    size,
    async *read() {
      yield* (await folder.read(path)) ?? []
    },
  }
}

export async function readTemplates(folder: BlobFolder): Promise<Map<string, string>> {
  const templates = new Map<string, string>()
  for await (const { path } of folder.list('')) {
    const content = isTemplate(path) ? await folder.read(path) : undefined
    if (content) templates.set(path, decodeText(await buffer(content)))
  }
  return templates
}

/** A folder on disk is not held to the package rules, so its theme.json may name any file. */
export function screenshotOf({ info }: Theme): string | undefined {
  const path = textIn(info, 'screenshot')?.replace(/^\.?\//, '')
  return path && /\.(jpe?g|png|webp|avif|svg|gif)$/i.test(path) ? path : undefined
}

function isPublic(theme: Theme, { path, realPath }: FolderEntry): boolean {
  const isPrivate = realPath === MANIFEST || (isTemplate(realPath) && !isAsset(realPath))
  return !isPrivate && (isAsset(path) || path === screenshotOf(theme))
}

const isAsset = (path: string) => path.startsWith('assets/')

export async function describePublicFile(
  { theme, folder }: OpenTheme,
  path: string,
): Promise<FolderEntry | undefined> {
  const entry = await folder.describe(path)
  return entry && isPublic(theme, entry) ? entry : undefined
}

export async function* listPublicFiles(open: OpenTheme): AsyncIterable<FolderEntry> {
  for await (const entry of open.folder.list('assets')) if (isPublic(open.theme, entry)) yield entry
  const screenshot = screenshotOf(open.theme)
  if (screenshot === undefined || isAsset(screenshot)) return
  const entry = await describePublicFile(open, screenshot)
  if (entry) yield entry
}
