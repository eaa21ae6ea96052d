// Installs Aerie into an empty folder and uses it as a new user would: node scripts/try-package.js
// With --git it installs the last commit from a git URL, and else the tarball of `npm pack`.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { lstatSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { ADMIN, startProcess } from './start-server.js'

const MOST_MEGABYTES = 150
const isFromGit = process.argv.includes('--git')
const dir = mkdtempSync(join(tmpdir(), 'aerie-package-'))
const [site, aerie] = [join(dir, 'site'), join(dir, 'node_modules/.bin/aerie')]

const run = (command, args, cwd = dir) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] })
const namesBelow = (folder) => readdirSync(join(dir, folder), { recursive: true })

function install() {
  const pack = () => run('npm', ['pack', '--silent', '--pack-destination', dir], '.')
  const source = isFromGit
    ? `git+${pathToFileURL('.').href}`
    : `./${pack().trim().split('\n').at(-1)}`
  writeFileSync(join(dir, 'package.json'), '{"type": "module"}')
  // With no scripts, nothing can be compiled. A git URL needs one, to build Aerie itself.
  const flags = ['--no-audit', '--no-fund', '--loglevel=error', '--prefer-offline']
  run('npm', ['install', source, ...flags, ...(isFromGit ? [] : ['--ignore-scripts'])])

  const { packages } = JSON.parse(readFileSync(join(dir, 'package-lock.json'), 'utf8'))
  const scripted = Object.keys(packages).filter((name) => packages[name].hasInstallScript)
  assert.deepEqual(scripted, [], 'An install script could need a compiler or a download')
  const names = namesBelow('node_modules')
  const own = namesBelow('node_modules/aerie-cms')
  assert.deepEqual(
    own.filter((name) => /(^|\/)(tests?|bench)\b|\.test\./.test(name)),
    [],
  )
  const blocks = names.map((name) => lstatSync(join(dir, 'node_modules', name)).blocks)
  const megabytes = Math.round((blocks.reduce((sum, count) => sum + count) * 512) / 1e6)
  assert(megabytes < MOST_MEGABYTES, `The install takes ${megabytes} MB`)
  return megabytes
}

function importAndTypeCheck() {
  const program = `import aerie, { type AerieConfig } from 'aerie-cms'
    import { createClient } from 'aerie-cms/client'
    // @ts-expect-error: a port is a number
    export const config: AerieConfig = { port: 'eighty' }
    console.log(typeof aerie, typeof createClient)`
  writeFileSync(join(dir, 'use.ts'), program)
  const types = ['--types', 'node', '--typeRoots', resolve('node_modules/@types')]
  const tsc = resolve('node_modules/@typescript/native/bin/tsc')
  run(process.execPath, [
    tsc,
    'use.ts',
    '--strict',
    '--module',
    'nodenext',
    '--skipLibCheck',
    ...types,
  ])
  assert.equal(run(process.execPath, ['use.js']), 'function function\n')
}

async function serve() {
  const env = { AERIE_ADMIN_USERNAME: ADMIN.username, AERIE_ADMIN_PASSWORD: ADMIN.password }
  const server = await startProcess([aerie, 'serve', '--dir', site, '--port', '0'], env)
  async function ask(path, options) {
    const response = await fetch(server.url + path, options)
    assert(response.ok, `${path} answers ${response.status}`)
    return response.text()
  }
  try {
    assert.match(await ask('/'), /Welcome to Aerie/)
    assert.notEqual(await ask(/<script[^>]* src="([^"]+)"/.exec(await ask('/admin'))[1]), '')
    const login = await ask('/api/auth/login', { method: 'POST', body: new URLSearchParams(ADMIN) })
    const headers = { authorization: `Bearer ${JSON.parse(login).data.token}` }
    const body = new FormData()
    body.append('file', new Blob([readFileSync('docs/admin.png')]), 'admin.png')
    const { data } = JSON.parse(await ask('/api/media/upload', { method: 'POST', headers, body }))
    await ask(`/content/uploads${data.url}?w=400`)
  } finally {
    await server.stop()
  }
}

try {
  const megabytes = install()
  importAndTypeCheck()
  run(aerie, ['init', 'site'])
  await serve()
  run(aerie, ['build'], site)
  assert.match(readFileSync(join(site, '_site/index.html'), 'utf8'), /Welcome to Aerie/)
  console.log(`The package installs in ${megabytes} MB, and init, serve and build work.`)
} finally {
  rmSync(dir, { recursive: true, force: true })
}
