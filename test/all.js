// Runs the test files whose paths hold any of the arguments, or all of them.
// They are compiled first and started without a loader, which would double the time of each start.
import { readdirSync, rmSync, symlinkSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { join, resolve } from 'node:path'
import { build } from 'esbuild'
import t from 'tap'
import { findChromiums } from './support/chromium.js'
import { PLAIN_NODE } from './support/plain-node.js'
import { bundleVendors, standInForTap } from './support/vendors.js'

const BUILT = '.tap/built'
const FOLDERS = ['admin', 'client', 'commands', 'routes', 'plugins', 'lib', 'schemas', 'test']
/** Loading the server and warming it up costs more than most files do, so several share that. */
const FILES_PER_PROCESS = 8
const MINUTES_PER_FILE = 5 * Number(process.env.SOAK_TIMES ?? 1)

rmSync(BUILT, { recursive: true, force: true })
await build({
  entryPoints: ['./*.ts', './test/support/*.js', ...FOLDERS.map((name) => `./${name}/**/*.ts`)],
  outdir: BUILT,
  outbase: '.',
  format: 'esm',
  sourcemap: true,
  logLevel: 'error',
})
await bundleVendors(BUILT)
standInForTap(BUILT)
symlinkSync(resolve('test/fixtures'), join(BUILT, 'test/fixtures'), 'junction')

// Unpacked here, or one test file could start it while another is still writing it.
await findChromiums()

const wanted = process.argv.slice(2)
const files = readdirSync('test', { recursive: true })
  .map((path) => `test/${path.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.ts'))
  .filter((path) => wanted.length === 0 || wanted.some((part) => path.includes(part)))
  .sort()
if (files.length === 0) t.fail(`No test file matches ${wanted.join(' or ')}`)

t.setTimeout(0)
// Tests often wait, for a disk or a timer.
t.jobs = availableParallelism() + 1
const size = Math.min(FILES_PER_PROCESS, Math.ceil(files.length / t.jobs))
const [node, ...args] = [...PLAIN_NODE, '--enable-source-maps', 'test/support/run-files.js']
while (files.length > 0) {
  const some = files.splice(0, size)
  const timeout = some.length * MINUTES_PER_FILE * 60_000
  const TESTS_TO_RUN = JSON.stringify({ built: BUILT, files: some })
  const env = { ...process.env, TAP_TIMEOUT: String(MINUTES_PER_FILE * 60), TESTS_TO_RUN }
  t.spawn(node, args, { timeout, env }, some.join(', '))
}
