import { createRequire } from 'node:module'

const require = createRequire(import.meta.url)

/** Loaded at first use, since sound JSON never needs it. */
export const jsonc = () => require('jsonc-parser') as typeof import('jsonc-parser')
