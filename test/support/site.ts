import { writeFileSync } from 'node:fs'
import { cp, mkdir, mkdtemp, readdir, readFile, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { loadConfig } from '../../lib/config/index.js'
import { createServer } from '../../server.js'

export const PASSWORD = 'a-test-password'
export const FIXTURES = fileURLToPath(new URL('../fixtures/', import.meta.url))

/** Real Argon2, at a cost that a test can pay hundreds of times. */
export const CHEAP_HASHES = { memoryKb: 64, passes: 1, lanes: 1 }

/** A site folder that is removed after the test. `files` are relative to content/data. */
export async function makeSiteFolder(t, { files = {}, copy } = {}) {
  const dir = await mkdtemp(join(tmpdir(), 'aerie-test-'))
  t.teardown(() => rm(dir, { recursive: true, force: true, maxRetries: 3 }))
  if (copy) await cp(join(FIXTURES, copy), dir, { recursive: true })
  await mkdir(join(dir, 'content/data'), { recursive: true })
  for (const [path, text] of Object.entries(files)) {
    await writeDeep(join(dir, 'content/data', path), text)
  }
  return dir
}

export async function writeDeep(file, text) {
  await mkdir(dirname(file), { recursive: true })
  // In one go, or on a busy machine the site's watcher can find the file empty.
  writeFileSync(file, text)
  // The second of these follows a whole turn of the event loop, in which the watcher hears of it.
  await nextTurn()
  await nextTurn()
}

/** The real app on a fresh folder, closed after the test. */
export async function openSite(t, { files, copy, config = {}, dir } = {}) {
  dir ??= await makeSiteFolder(t, { files, copy })
  const tokens = new Map()
  const pathOf = (path) => join(dir, 'content/data', path)

  async function start() {
    const options = { dir, env: {}, argon2: CHEAP_HASHES, ...config }
    const stream = { write: (line) => site.log.push(JSON.parse(line)) }
    site.app = await createServer(await loadConfig(options), { level: 'info', stream })
    await site.app.ready()
  }

  /** Signs in as a user named after the role, whom the first call creates. */
  async function signIn(role) {
    const username = `test-${role}`
    await site.app.users.create({
      username,
      email: `${role}@test.example`,
      password: PASSWORD,
      role,
    })
    const response = await site.post(
      `${site.app.config.basePath}/api/auth/login`,
      { username, password: PASSWORD },
      VISITOR,
    )
    return response.json().data.token
  }

  async function headersFor(role) {
    if (role === 'visitor') return {}
    if (!tokens.has(role)) tokens.set(role, signIn(role))
    return { authorization: `Bearer ${await tokens.get(role)}` }
  }

  async function request(method, url, payload, { as = 'admin', headers, ...rest } = {}) {
    headers = { ...(await headersFor(as)), ...headers }
    return site.app.inject({ method, url, payload, headers, ...rest })
  }

  const site = {
    dir,
    log: [],
    headersFor,
    request,
    get: (url, options) => request('GET', url, undefined, options),
    post: (url, body, options) => request('POST', url, body, options),
    put: (url, body, options) => request('PUT', url, body, options),
    delete: (url, options) => request('DELETE', url, undefined, options),
    visit: (url, options) => request('GET', url, undefined, { ...VISITOR, ...options }),
    pathOf,
    read: (path) => readFile(pathOf(path), 'utf8'),
    write: (path, text) => writeDeep(pathOf(path), text),
    filesIn: async (folder) => (await readdir(pathOf(folder))).sort(),
    /** Stops the app, runs `whileStopped`, and starts a new app on the same folder. */
    async restart(whileStopped) {
      await site.app.close()
      await whileStopped?.()
      await start()
    },
  }
  await start()
  t.teardown(() => site.app.close())
  return site
}

export const VISITOR = { as: 'visitor' }
export const EDITOR = { as: 'editor' }
