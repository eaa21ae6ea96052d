import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'

/** Packages of hundreds of files each, with the entry points that we use. */
const SPRAWLING = { typebox: ['.', './compile', './value'], kysely: ['.'] }

/** Puts bundled copies where the compiled tests find them first. It saves a third of each start. */
export async function bundleVendors(built) {
  for (const [name, entries] of Object.entries(SPRAWLING)) {
    const outdir = join(built, 'node_modules', name)
    const fileOf = (entry) => entry.slice(2) || 'index'
    const entryPoints = entries.map((entry) => ({ in: name + entry.slice(1), out: fileOf(entry) }))
    await build({
      entryPoints,
      outdir,
      bundle: true,
      splitting: true,
      format: 'esm',
      platform: 'node',
    })
    const exports = Object.fromEntries(entries.map((entry) => [entry, `./${fileOf(entry)}.js`]))
    writeFileSync(join(outdir, 'package.json'), JSON.stringify({ name, type: 'module', exports }))
  }
}

/** What the compiled tests import as `tap`: the test that run-files.js has made for the file. */
export function standInForTap(built) {
  const folder = join(built, 'node_modules/tap')
  const source = 'let t; export { t as default }; export const setTest = (test) => (t = test)'
  mkdirSync(folder, { recursive: true })
  writeFileSync(join(folder, 'index.js'), source)
  writeFileSync(join(folder, 'package.json'), '{"type": "module", "exports": "./index.js"}')
}
