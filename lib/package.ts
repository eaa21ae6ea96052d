import { createRequire } from 'node:module'
import { dirname, extname } from 'node:path'

// Resolved by the package's own name, which works from the source and from dist/ alike.
const require = createRequire(import.meta.url)

/** The folder that holds Aerie's package.json, starter site and bundled theme. */
export const PACKAGE_ROOT = dirname(require.resolve('aerie-cms/package.json'))

export const VERSION = (require('aerie-cms/package.json') as { version: string }).version

/** Where a worker's module is, given its path in the source, and the flags that Node needs for it. */
export function workerModule(path: string): { url: URL; execArgv: string[] } {
  const extension = extname(import.meta.url)
  return {
    url: new URL(`../${path}${extension}`, import.meta.url),
    execArgv: extension === '.ts' ? ['--import', import.meta.resolve('tsx')] : [],
  }
}
