import { createRequire } from 'node:module'

const require = createRequire(import.meta.url)

/** The `yaml` package, which a site whose front matter is all flat never has to load. */
export const yaml = () => require('yaml') as typeof import('yaml')
