// Builds the server into dist/. Node takes about a millisecond to load a module, and the source
// with TypeBox and Kysely has 1,400 of them. Every other dependency stays where npm can update it.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'

const BUNDLED = ['typebox', 'kysely']
const WORKERS = ['lib/markdown/worker.ts', 'plugins/export/worker.ts', 'plugins/export/child.ts']

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'))
const common = { outdir: 'dist', outbase: '.', bundle: true, format: 'esm', logLevel: 'warning' }

for (const name of existsSync('dist') ? readdirSync('dist') : []) {
  if (name !== 'admin') rmSync(join('dist', name), { recursive: true })
}
await build({ ...common, entryPoints: ['client/index.ts'], platform: 'neutral' })
await build({
  ...common,
  entryPoints: ['cli.ts', 'app.ts', ...WORKERS],
  platform: 'node',
  target: 'node20',
  splitting: true,
  // lib/package.ts finds the workers from where its own code is.
  chunkNames: 'lib/[name]-[hash]',
  external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
})

const notices = BUNDLED.map((name) => {
  const folder = join('node_modules', name)
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file))
  return `## ${name}\n\n${readFileSync(join(folder, licence), 'utf8')}`
})
writeFileSync('dist/LICENSES.md', `# Bundled libraries\n\n${notices.join('\n')}`)
