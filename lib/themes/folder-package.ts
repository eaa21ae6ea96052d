// A theme's working folder, as `aerie theme` sees it.
import { dirname, join } from 'node:path'
import type { Problem } from '../../schemas/problem.js'
import { openDiskFolder } from '../blobs/disk-folder.js'
import { writeAtomically } from '../disk/durable.js'
import { temporaryName } from '../disk/temporaries.js'
import {
  checkManifestIn,
  checkPaths,
  checkRequiredFiles,
  checkSize,
  type PackageLimits,
} from './package.js'
import { checkTemplates } from './problems.js'
import { fileIn, readTemplates, type ThemeFile } from './theme-files.js'

const isEarlierPackage = (path: string) => /^[^/]+\.zip$/i.test(path)

/** Holds a folder to the package rules and checks its templates. `file` is a path in the theme. */
export async function inspectFolder(dir: string, limits: PackageLimits) {
  const strayLinks = new Set<string>()
  const folder = openDiskFolder(dir, (path) => strayLinks.add(path))
  const files: ThemeFile[] = []
  for await (const entry of folder.list('')) {
    if (!isEarlierPackage(entry.path)) files.push(fileIn(folder, entry))
  }
  files.sort((a, b) => (a.path < b.path ? -1 : 1))
  const paths = files.map(({ path }) => path)

  const { info, faults } = await checkManifestIn(files)
  faults.push(...checkRequiredFiles(paths), ...checkPaths(paths), ...checkSize(files, limits))
  const problems: Problem[] = [
    ...faults.map((fault) => ({ ...fault, level: 'error' }) as const),
    ...[...strayLinks].map((file): Problem => {
      return {
        file,
        level: 'warning',
        message: 'This link leads out of the theme, and is ignored.',
      }
    }),
    ...(await checkTemplates(await readTemplates(folder))),
  ]
  return { info, files, problems }
}

/** The same files give the same bytes, whatever their times, their modes or the time zone. */
export async function writeZip(target: string, files: ThemeFile[]): Promise<void> {
  const { zipOf } = await import('../zip/writer.js')
  const options = { mtime: new Date(2000, 0, 1, 12), forceDosTimestamp: true, mode: 0o100644 }
  await writeAtomically(
    target,
    zipOf(files.map((file) => ({ name: file.path, options, read: () => file.read() }))),
    join(dirname(target), temporaryName()),
  )
}
