// Records what this version promises, for test/promises to hold every later one to: its API, its
// names, and a small site with its state database and its backup.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { digestOf } from '../lib/digest.js'
import { VERSION } from '../lib/package.js'
import { png } from '../test/media/pictures.js'
import { descriptionOf } from '../test/openapi/support.js'
import { promisedNames } from '../test/promises/names.js'
import { RELEASES, TIMELESS } from '../test/promises/releases.js'
import { makeSiteFolder, openSite, PASSWORD, writeDeep } from '../test/support/site.js'
import { themeFiles, zipOf } from '../test/themes/support.js'
import { CLI } from './start-server.js'

const HAND_WRITTEN = {
  'posts/2024-04-25-heron.md':
    '\ufeff---\r\n# Seen twice\r\ntitle: Grey heron\r\ntags: [C++, Vögel]\r\n---\r\nStill.\r\n',
  'posts/owl.md': '+++\ntitle = "Owl"\ndate = 2024-05-01T21:00:00Z\n+++\nAt *night*.\n',
}
const RECIPES =
  'url: /recipes/:slug\nfields:\n  minutes: { type: number, required: true }\n  photo: media\n'

const folder = join(RELEASES, VERSION)
assert(!existsSync(folder), `${VERSION} is recorded already: raise the version in package.json`)

const teardowns = []
const t = { teardown: (step) => teardowns.unshift(step) }
const dir = await makeSiteFolder(t, { files: HAND_WRITTEN })
await writeDeep(join(dir, 'content/collections/recipes.yml'), RECIPES)
const site = await openSite(t, { dir, config: TIMELESS })

async function send(method, path, body) {
  const response = await site.request(method, `/api${path}`, body)
  assert(response.statusCode < 300, `${method} ${path}: ${response.body}`)
  return response.json()
}

async function upload(path, field, name, bytes, fields = {}) {
  const form = new FormData()
  for (const entry of Object.entries(fields)) form.append(...entry)
  form.append(field, new Blob([bytes]), name)
  return (await send('POST', path, form)).data
}

async function create(path, slug, more) {
  const metadata = { title: slug, slug, status: 'published', ...more }
  return `${path}/${(await send('POST', path, { metadata, content: `Of ${slug}.` })).id}`
}

const photo = await upload('/media/upload', 'file', 'marsh.png', await png(), { alt: 'A marsh' })
const unwanted = await upload('/media/upload', 'file', 'blurred.png', await png(9, 9))
await send('DELETE', `/media/${unwanted.id}`)
await upload('/themes/upload', 'theme', 'kestrel.zip', zipOf(themeFiles()))
await send('PUT', '/settings', {
  siteTitle: 'Birds',
  timezone: 'Europe/Lisbon',
  activeTheme: 'kestrel',
})
await send('PUT', '/menu', [{ id: 'guide', title: 'Guide', url: '/guide' }])

const post = await create('/posts', 'crane', { category: 'Waders', featuredImage: photo })
await send('PUT', post, { metadata: { slug: 'common-crane' }, content: 'Renamed.' })
await send('PUT', `${post}/pending`, { content: 'Not yet published.' })
await send('DELETE', await create('/posts', 'dodo'))
await create('/posts', 'egret', { status: 'draft' })
await create('/pages', 'guide', { pageType: 'custom' })
await create('/pages', 'nests', { pageType: 'custom', parentPage: 'guide' })
await create('/collections/recipes', 'suet', { minutes: 20, photo: photo.id })

const editor = { username: 'editor', password: PASSWORD }
await send('POST', '/users', { ...editor, email: 'editor@test.example' })
await send('POST', '/webhooks', { url: 'http://127.0.0.1:9/hook', enabled: false })
const preview = (await send('POST', `${post}/preview`)).data.token
const secrets = {
  session: (await site.headersFor('admin')).authorization.split(' ')[1],
  token: (await send('POST', '/tokens', { name: 'ci', scopes: ['content:read'] })).data.token,
  editor,
}

const questions = [
  ...['/posts', '/pages', '/collections/recipes', '/settings', '/menu', '/users', '/tokens'],
  ...[
    `${post}/revisions`,
    `${post}/revisions/1`,
    `${post}/pending`,
    '/trash',
    '/audit',
    '/webhooks',
  ],
  ...[`/media/${photo.id}`, '/content/posts', '/content/recipes/suet', '/content/tree'],
  ...['/content/route?path=/post/crane', `/content/posts/common-crane?preview=${preview}`],
]
const [answers, files] = [{}, {}]
for (const path of questions) answers[`/api${path}`] = await send('GET', path)
for (const path of [
  `/content/uploads${photo.url}`,
  '/content/themes/kestrel/assets/css/style.css',
]) {
  const response = await site.visit(path)
  assert.equal(response.statusCode, 200, path)
  files[path] = digestOf(response.rawPayload)
}
// Git keeps no file's time, and a preview is dated by the clock.
delete answers[`/api/media/${photo.id}`].data.modifiedAt
delete answers[`/api${questions.at(-1)}`].data.updatedAt
const description = await descriptionOf(site)
await site.app.close()

mkdirSync(folder, { recursive: true })
const write = (name, text) => writeFileSync(join(folder, name), `${text}\n`)
write('names.txt', promisedNames().join('\n'))
write('openapi.json', JSON.stringify(description, null, 1))
write('answers.json', JSON.stringify({ secrets, files, answers }, null, 1))
cpSync(join(dir, 'content'), join(folder, 'site/content'), { recursive: true })
for (const name of ['state.db', 'trash']) {
  cpSync(join(dir, '.aerie', name), join(folder, 'state', name), { recursive: true })
}
execFileSync(process.execPath, [CLI, 'backup', join(folder, 'backup.zip'), '--dir', dir])
for (const step of teardowns) await step()
console.log(`Recorded ${folder}. Commit it, and never change it.`)
