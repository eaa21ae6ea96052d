import { createRequire } from 'node:module'

const require = createRequire(import.meta.url)

/** The `luxon` package, which a site in UTC with usual dates never has to load. */
export const luxon = () => require('luxon') as typeof import('luxon')
