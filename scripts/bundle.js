// Builds the server into dist/. A package in `dependencies` stays where npm can update it, and any
// other is bundled. TypeBox and Kysely are, because Node takes a millisecond for each of their 1,000
// modules. So is Amazon's client, which then has a twentieth of its size and keeps to our Node.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'

/** Users need it too, for Aerie's types. */
const BUNDLED_ANYWAY = ['typebox']
const WORKERS = [
  'lib/document-work/worker.ts',
  'lib/markdown/worker.ts',
  'plugins/export/worker.ts',
  'plugins/export/child.ts',
]

const readPackage = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
const common = { outdir: 'dist', outbase: '.', bundle: true, format: 'esm', logLevel: 'warning' }

for (const name of existsSync('dist') ? readdirSync('dist') : []) {
  if (name !== 'admin') rmSync(join('dist', name), { recursive: true })
}
await build({ ...common, entryPoints: ['client/index.ts'], platform: 'neutral' })
const { metafile } = await build({
  ...common,
  entryPoints: ['cli.ts', 'app.ts', ...WORKERS],
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  splitting: true,
  metafile: true,
  // lib/package.ts finds the workers from where its own code is.
  chunkNames: 'lib/[name]-[hash]',
  external: Object.keys(readPackage('.').dependencies).filter(
    (name) => !BUNDLED_ANYWAY.includes(name),
  ),
})

const packages = Object.keys(metafile.inputs).flatMap(
  (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
)
const namesByNotice = new Map()
for (const folder of new Set(packages.sort())) {
  const { name, license } = readPackage(folder)
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each))
  const notice = file ? readFileSync(join(folder, file), 'utf8') : `Licence: ${license}\n`
  namesByNotice.set(notice, [...(namesByNotice.get(notice) ?? []), name])
}
const notices = [...namesByNotice].map(([notice, names]) => `## ${names.join(', ')}\n\n${notice}`)
writeFileSync('dist/LICENSES.md', `# Bundled libraries\n\n${notices.join('\n')}`)
