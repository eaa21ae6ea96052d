// A story of changes to uploads and themes, which ends where it began, is told over and over, and
// the server is killed within one of its steps. The next start must find the site as it was before
// that step or after it, file for file, and must be able to tell the rest.
import { mkdirSync, readFileSync, watch, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'
import t from 'tap'
import { digestOf } from '../../lib/digest.js'
import { filesBelow } from '../media/support.js'
import { draw, rounds } from '../support/chance.js'
import { startServer } from '../support/process.js'
import { makeSiteFolder } from '../support/site.js'
import { listing, startRegistry } from '../themes/registry.js'
import { themeFiles, zipOf } from '../themes/support.js'

const POSTS = 12
/** For a run in which no kill has yet come between two changes on disk. */
const SPARE_ROUNDS = 7
const DRAWING = `<svg width="9" height="9"><!--${'A large drawing. '.repeat(20_000)}--></svg>`
const CHANGED_FOLDERS = [
  'content/uploads/images',
  'content/data/posts',
  'content/themes',
  '.aerie/trash',
]

function packageOf(version) {
  const assets = Array.from({ length: 12 }, (_, n) => [`assets/${version}-${n}.js`, version])
  return zipOf(themeFiles({ version }, Object.fromEntries(assets)))
}

const dir = await makeSiteFolder(t)
for (const folder of CHANGED_FOLDERS) mkdirSync(join(dir, folder), { recursive: true })
const registry = await startRegistry(t, {
  '/themes.json': [listing('kestrel', { version: '2.0.0' })],
  '/kestrel.zip': packageOf('2.0.0'),
})
const launch = { env: { THEME_MARKETPLACE_CDN: registry.url }, session: {} }
let server = await startServer(t, dir, launch)

const listed = async (path) => (await server.get(path)).data
const toFile = async (method, rest, body?) =>
  server[method](`/api/media/${(await listed('/api/media'))[0].id}${rest}`, body)
const install = () => server.upload('/api/themes/upload', 'theme', 'a.zip', packageOf('1.0.0'))

async function writePosts(body, wanted) {
  for (let n = 0; n < POSTS; n++) {
    writeFileSync(join(dir, `content/data/posts/${n}.md`), `---\ntitle: A\n---\n${body}\n`)
  }
  while ((await toFile('get', '/references')).references.length !== wanted) await sleep(10)
  return { status: 200 }
}

const STORY = Object.entries({
  upload: () => server.addFile('a.svg', DRAWING, { alt: 'Old' }),
  use: async () => writePosts(`![Old](${(await listed('/api/media'))[0].url})`, POSTS),
  describe: () => toFile('put', '', { alt: 'New' }),
  propagate: () => toFile('post', '/propagate-metadata', { oldAlt: 'Old', newAlt: 'New' }),
  clean: () => toFile('delete', '?clean=true'),
  restore: async () => server.post(`/api/trash/${(await listed('/api/trash'))[0].id}/restore`),
  delete: () => toFile('delete', ''),
  empty: () => server.delete('/api/trash'),
  install,
  switch: () => server.post('/api/themes/switch/kestrel'),
  'install the active theme again': install,
  'switch back': () => server.post('/api/themes/switch/default'),
  update: () => server.post('/api/themes/marketplace/update', { themeName: 'kestrel' }),
  'remove a theme': () => server.delete('/api/themes/kestrel'),
  'remove its twin': () => server.delete('/api/themes/kestrel_1'),
})
const placeOf = (step) => STORY.findIndex(([name]) => name === step)
const THEMES_BEGIN = placeOf('install')
/** The suite gets as far as the third, and a longer run goes round and round. */
const TARGETS = [
  ...['upload', 'clean', 'install the active theme again', 'restore', 'update'],
  ...['propagate', 'install', 'describe', 'delete', 'remove a theme'],
]

/** Ids and times differ from one telling to the next. */
const timeless = (text) =>
  text.replace(/(?<=trash\/)[^/]+|[0-9a-f]{16}|updatedAt: .*\n|\d{4}-\d\d-\d\dT[\d:.]+Z/g, '')

async function filesOnDisk() {
  const paths = (await filesBelow(dir)).filter((path) =>
    /^content\/(uploads|themes|data\/posts\/\d)|^\.aerie\/(trash|incoming|unfinished)/.test(path),
  )
  const digestAt = (path) => digestOf(timeless(readFileSync(join(dir, path), 'latin1')))
  return paths.map((path) => `${timeless(path)} ${digestAt(path)}`).sort()
}

const look = async () => ({
  files: await filesOnDisk(),
  media: (await listed('/api/media')).map(({ alt, size }) => [alt, size]),
  trash: (await listed('/api/trash')).map(({ title }) => title),
  themes: (await listed('/api/themes')).map(({ name, info }) => [name, info.version]),
})

let onChange = () => undefined
for (const folder of CHANGED_FOLDERS) {
  const watcher = watch(join(dir, folder), () => onChange())
  t.teardown(() => watcher.close())
}

/** For each step, how long it last took from its first change on disk to its answer. */
const durations = []

/** Resolves to true if the step was answered, and to false if it was killed first. */
async function take(at, killAfterMs?) {
  const [name, step] = STORY[at]
  let began, timer, crashed
  onChange = () => {
    began ??= performance.now()
    if (killAfterMs !== undefined)
      timer ??= setTimeout(() => (crashed = server.crash()), killAfterMs)
  }
  const answer = await step().catch((error) => ({ text: error.message }))
  onChange = () => undefined
  clearTimeout(timer)
  if (crashed) return crashed.then(() => false)
  if (!(answer.status < 300)) throw new Error(`The step "${name}" failed: ${answer.text}`)
  durations[at] = performance.now() - began
  return true
}

async function tell(from, to = STORY.length) {
  for (let at = from; at < to; at++) await take(at)
}

t.test('a step that is killed is whole or absent, and leaves no litter', async (t) => {
  // The first telling leaves the posts as every later one finds them.
  await tell(0, THEMES_BEGIN)
  const states = [await look()]
  for (let at = 0; at < STORY.length; at++) states.push(await take(at).then(look))
  t.strictSame(states.at(-1), states[0], 'the story ends where it began')

  let [kills, halfDone] = [0, 0]
  for (const moment of draw(rounds(3) + SPARE_ROUNDS, 1000)) {
    if (kills >= rounds(3) && halfDone > 0) break
    const target = TARGETS[kills++ % TARGETS.length]
    const at = placeOf(target)
    // The two halves of the story are apart, so only one need be told.
    const [from, to] = at < THEMES_BEGIN ? [0, THEMES_BEGIN] : [THEMES_BEGIN, STORY.length]
    await tell(from, at)
    for (let share = moment / 1000; await take(at, share * durations[at]); share /= 2) {
      await tell(at + 1, to)
      await tell(from, at)
    }
    const [before, after] = states.slice(at)
    const left = await filesOnDisk()
    if (![before, after].some(({ files }) => isDeepStrictEqual(files, left))) halfDone++

    server = await startServer(t, dir, launch)
    const found = await look()
    const isDone = isDeepStrictEqual(found, after)
    t.strictSame(
      found,
      isDone ? after : before,
      `killed in "${target}": ${isDone ? 'whole' : 'absent'}`,
    )
    await tell(isDone ? at + 1 : at, to)
  }
  t.ok(halfDone > 0, `${halfDone} of ${kills} kills left work half done on disk`)
})
