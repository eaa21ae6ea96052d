import { createRequire } from 'node:module'
import { dirname } from 'node:path'

// Resolved by the package's own name, which works from the source and from dist/ alike.
const require = createRequire(import.meta.url)

/** The folder that holds Aerie's package.json, starter site and bundled theme. */
export const PACKAGE_ROOT = dirname(require.resolve('aerie-cms/package.json'))

export const VERSION = (require('aerie-cms/package.json') as { version: string }).version
