// Which files a backup takes. It reads the disk itself, since Source and Blobs pass over what is
// too large or cannot be opened, and a backup has to take it or say so.
import { basename, dirname, join } from 'node:path'
import { createFileBlobs } from '../blobs/file-blobs.js'
import { contains, realPathOf } from '../disk/containment.js'
import { STATE_FILES } from '../disk/state-folder.js'
import { type Found, walk } from '../disk/walk.js'
import { UploadsFolder } from '../media/uploads-folder.js'
import { PACKAGE_ROOT } from '../package.js'
import type { SiteFolders } from './job.js'
import { CONTENT, OWN_THEMES, SITE_STATE, TRASH } from './layout.js'
import type { LeftOut } from './manifest.js'

const STATE_NAMES = [...Object.values(STATE_FILES), ...Object.values(SITE_STATE).flat()]

export const denied = (path: string): LeftOut => ({
  path,
  level: 'error',
  reason: 'cannot be opened: check its permissions',
})

export class SiteFiles {
  /** The folders that the archive's paths start with, in the order to look at them. */
  readonly roots: string[]
  readonly #realArchive: string
  readonly #realStateDir: string

  constructor(
    readonly site: SiteFolders,
    archive: string,
  ) {
    const isBundled = contains(join(PACKAGE_ROOT, OWN_THEMES), join(site.dir, OWN_THEMES))
    this.roots = isBundled ? [TRASH, CONTENT] : [TRASH, CONTENT, OWN_THEMES]
    this.#realArchive = realPathOf(archive)
    this.#realStateDir = realPathOf(site.stateDir)
  }

  /** The files at or below a path, following links, without dot files or packages. */
  *list(path: string, onLeftOut: (leftOut: LeftOut) => void): Generator<Found> {
    const base = path.split('/')[0] === TRASH ? this.site.stateDir : this.site.dir
    const ours: string[] = []
    const isOurs = (found: string) => ours.some((own) => `${found}/`.startsWith(`${own}/`))
    const found = walk(base, path, {
      // A mounted disk has this folder, which only root may open.
      onDenied: (folder) => folder.endsWith('/lost+found') || onLeftOut(denied(folder)),
      onMisnamed: (name) =>
        onLeftOut({ path: name, level: 'error', reason: 'is not named in UTF-8' }),
    })
    for (const entry of found) {
      if (entry.stats.isDirectory()) ours.push(...this.#ownPathsIn(base, entry.path))
      else if (entry.path.includes('/') && !isOurs(entry.path)) yield entry
    }
  }

  /**
   * Whether a file is one that Aerie refuses to serve because a link brings it in from outside.
   * Restored as a plain file, it would be published.
   */
  async isStray(path: string): Promise<boolean> {
    const [, upload] = /^content\/uploads\/([^\\]+)$/.exec(path) ?? []
    const content = createFileBlobs(join(this.site.dir, CONTENT))
    if (upload) return !(await new UploadsFolder(content).describe(upload))

    const [, isInstalled, theme, file] =
      /^(content\/)?(themes\/[^/\\]+)\/([^\\]+)$/.exec(path) ?? []
    if (!theme || !file) return false
    const shelf = isInstalled ? content : createFileBlobs(this.site.dir)
    return !(await shelf.folder(theme).describe(file))
  }

  /** The archive, and even the state folder, may lie among the content. */
  #ownPathsIn(base: string, folder: string): string[] {
    const real = realPathOf(join(base, folder))
    const names = real === this.#realStateDir ? [...STATE_NAMES] : []
    if (real === dirname(this.#realArchive)) names.push(basename(this.#realArchive))
    return names.map((name) => `${folder}/${name}`)
  }
}
