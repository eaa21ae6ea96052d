// Installs the locked dependencies unless they are already there, so that
// `npm start` and `npm test` are all that a fresh clone needs.
import { spawnSync } from 'node:child_process'
import { statSync } from 'node:fs'

const modifiedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0

if (modifiedAt('node_modules/.package-lock.json') < modifiedAt('package-lock.json')) {
  // Every native dependency ships prebuilt, so no install script has work to do.
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts', {
    shell: true,
    stdio: 'inherit',
  })
  process.exitCode = status ?? 1
}
