import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import t from 'tap'
import { scratch } from '../backup/support.js'
import { png } from '../media/pictures.js'
import { runAerie } from '../support/command.js'
import { becomes } from '../support/eventually.js'
import { query } from '../support/postgres.js'
import { ADMIN, postsOn } from '../support/process.js'
import { startRelay } from '../support/relay.js'
import { startStores } from '../support/stores.js'
import { themeFiles, zipOf } from '../themes/support.js'
import { startReceiver } from '../webhooks/support.js'
import { startNode, startNodes } from './support.js'

const stores = await startStores()
t.teardown(() => stores.remove())
const site = await stores.newSite()
const nodes = await startNodes(t, site)
const [one, two] = nodes

const onBoth = (count, send) =>
  Promise.all(Array.from({ length: count }, (_, n) => send(nodes[n % 2], n)))
const statusesOf = (answers) => answers.map(({ status }) => status).sort()
const oneWinner = (won, lost, count) => [won, ...Array(count - 1).fill(lost)]

t.test('nodes that start together make one site, with one admin', async (t) => {
  const schemas = await query(site.url, "select nspname from pg_namespace where nspname ~ 'aerie'")
  t.strictSame(schemas, [{ nspname: 'aerie' }])
  t.equal((await two.get('/api/users')).data.length, 1)
  t.equal((await two.get('/api/audit?type=auth.set_up')).data.length, 1)
})

t.test('a signed-in read is current on the other node, and a public one follows', async (t) => {
  const { id } = await one.publish('current')
  for (let round = 0; round < 10; round++) {
    const [writer, reader] = round % 2 ? nodes : [two, one]
    await writer.put(`/api/posts/${id}`, { content: `Round ${round}.` })
    t.equal((await reader.get(`/api/posts/${id}`)).data.content.trim(), `Round ${round}.`)
  }
  await one.put(`/api/posts/${id}`, { content: 'The last word.' })
  await becomes(t, async () => /The last word/.test((await two.visit('/post/current')).text), true)

  const { data: revisions } = await two.get(`/api/posts/${id}/revisions`)
  t.strictSame(
    revisions.map(({ savedBy }) => savedBy.name),
    Array(12).fill('admin'),
  )
})

t.test('a slug has one winner', async (t) => {
  for (let round = 0; round < 5; round++) {
    const answers = await onBoth(6, (node, n) => node.publish(`contested-${round}`, `By ${n}.`))
    t.strictSame(statusesOf(answers), oneWinner(201, 409, 6))
    const text = `By ${answers.findIndex(({ status }) => status === 201)}.`
    for (const node of nodes) t.equal((await postsOn(node))[`contested-${round}`], text)
  }
  const created = await onBoth(20, (node, n) => node.publish(`apart-${n}`))
  t.equal(new Set(created.map(({ id }) => id)).size, 20, 'and an id has one document')
})

t.test('an If-Match has one winner', async (t) => {
  const path = `/api/posts/${(await one.publish('matched')).id}`
  for (let round = 0; round < 5; round++) {
    const headers = { 'if-match': (await two.get(path)).headers.get('etag') }
    const answers = await onBoth(6, (node, n) =>
      node.put(path, { content: `${round} ${n}` }, { headers }),
    )
    t.strictSame(statusesOf(answers), oneWinner(200, 412, 6))
    t.equal(
      (await postsOn(one)).matched,
      `${round} ${answers.findIndex(({ status }) => status === 200)}`,
    )
  }
})

t.test('settings that are saved together are all kept', async (t) => {
  await onBoth(8, (node, n) => node.put('/api/settings', { [`key${n}`]: n }))
  const { data } = await two.get('/api/settings')
  t.equal(Object.keys(data).filter((key) => /^key\d$/.test(key)).length, 8)
})

t.test('a sign-out holds on the other node', async (t) => {
  const { token } = (await one.signIn()).data
  t.equal((await two.get('/api/users/me', { token })).status, 200)
  await one.post('/api/auth/logout', {}, { token })
  t.equal((await two.get('/api/users/me', { token })).status, 401)
})

t.test('a lockout counts the guesses on both nodes, and holds on both', async (t) => {
  const editor = { ...ADMIN, username: 'guessed' }
  await one.post('/api/users', { ...editor, email: 'guessed@test.example' })
  const guesses = await onBoth(12, (node) => node.signIn({ ...editor, password: 'wrong-password' }))
  t.strictSame(statusesOf(guesses), [...Array(5).fill(401), ...Array(7).fill(429)])
  t.strictSame(statusesOf(await onBoth(2, (node) => node.signIn(editor))), [429, 429])
})

t.test('each event is recorded once and sent once', async (t) => {
  const receiver = await startReceiver(t, (response) => setTimeout(() => response.end(), 20))
  const { data: hook } = await one.post('/api/webhooks', { url: receiver.url })
  const publishDate = new Date(Date.now() + 1500).toISOString()
  const scheduled = await two.publish('scheduled', 'Soon.', { publishDate })
  await onBoth(20, (node, n) => node.publish(`hooked-${n}`))
  await one.put('/api/settings', { siteTitle: 'Hooked' })
  await two.post('/api/menu', { id: 'walks', title: 'Walks', url: '/walks' })

  const counts = () => {
    const found = {}
    for (const { type, actor } of receiver.events()) {
      found[`${type} by ${actor.kind}`] = (found[`${type} by ${actor.kind}`] ?? 0) + 1
    }
    return found
  }
  const wanted = {
    'document.created by user': 21,
    'document.published by user': 20,
    'document.published by clock': 1,
    'settings.updated by user': 1,
    'menu.updated by user': 1,
  }
  await becomes(t, counts, wanted)
  // Listing the trash has a node look over all that the other one wrote.
  await onBoth(2, (node) => node.get('/api/trash'))
  t.equal((await one.get(`/api/audit?subject=${scheduled.id}`)).data.length, 2)
  await sleep(200)
  t.strictSame(counts(), wanted)
  t.equal((await two.get(`/api/webhooks/${hook.id}/deliveries`)).data.length, receiver.calls.length)
  await one.delete(`/api/webhooks/${hook.id}`)
})

t.test('an upload is served, changed, deleted and restored across nodes', async (t) => {
  const bytes = await png(900, 600)
  const answers = await onBoth(4, (node) => node.addFile('hawk.png', bytes, { dedupe: 'true' }))
  t.strictSame(statusesOf(answers), [200, 200, 200, 201])
  const { id, url } = answers[0].data
  const [path, address] = [`/api/media/${id}`, `/content/uploads${url}`]

  await Promise.all([one.put(path, { alt: 'A hawk' }), two.put(path, { caption: 'Aloft' })])
  for (const node of nodes) {
    t.match((await node.get(path)).data, { alt: 'A hawk', caption: 'Aloft', width: 900 })
    t.strictSame((await node.visit(address)).bytes, bytes)
  }
  const part = await two.visit(address, { range: 'bytes=1-3' })
  t.strictSame([part.status, part.text], [206, 'PNG'])
  t.equal(
    (await two.visit(`${address}?w=400&format=webp`)).headers.get('content-type'),
    'image/webp',
  )

  t.strictSame(statusesOf(await onBoth(2, (node) => node.delete(path))), [200, 404])
  const { data: trash } = await two.get(`/api/trash?itemId=${id}`)
  t.equal(trash.length, 1)
  const restored = await onBoth(2, (node) => node.post(`/api/trash/${trash[0].id}/restore`, {}))
  t.strictSame(statusesOf(restored), [200, 404])
  t.strictSame((await one.get(address)).bytes, bytes)
})

t.test('installed themes reach both nodes, each under a name of its own', async (t) => {
  const zip = zipOf(themeFiles({}, { 'templates/layout.html': '<p>Kestrel</p>' }))
  const installed = await onBoth(2, (node) =>
    node.upload('/api/themes/upload', 'theme', 'a.zip', zip),
  )
  const names = installed.map(({ data }) => data.name)
  t.equal(new Set(names).size, 2)
  await two.post(`/api/themes/switch/${names[0]}`, {})
  for (const node of nodes) {
    await becomes(t, async () => (await node.visit('/')).text, '<p>Kestrel</p>')
    const style = await node.visit(`/content/themes/${names[0]}/assets/css/style.css`)
    t.equal(style.text, 'body { margin: 0 }')
  }
})

t.test('a declaration that is pushed reaches both nodes', async (t) => {
  const dir = await scratch(t)
  const aerie = (...args) => runAerie([...args, '--dir', dir], { env: site.env })
  await writeFile(join(dir, 'walks.yml'), 'url: /walks/:slug\nfields:\n  miles: number\n')
  t.match(await aerie('collection', 'push', join(dir, 'walks.yml')), { code: 0, stderr: /^$/ })
  const entry = {
    metadata: { title: 'Ridge', slug: 'ridge', miles: 7, status: 'published' },
    content: 'Up.',
  }
  t.equal((await one.post('/api/collections/walks', entry)).status, 201)
  t.match((await two.get('/api/content/walks/ridge')).data, { miles: 7 })
})

t.test('either node tells how a build stands', async (t) => {
  await one.post('/api/static/generate', {})
  const status = async () => (await two.get('/api/static/status')).json
  t.equal((await status()).status, 'generating')
  while ((await status()).status === 'generating') await sleep(100)
  t.match(await status(), { status: 'ready', lastGenerated: /^20/, summary: { files: Number } })
})

t.test(
  'a node that cannot listen has the whole site at once, and follows by polling',
  async (t) => {
    const relay = await startRelay(site.url, { refusesListen: true })
    const lastEvent = async () => (await one.get('/api/audit?limit=1')).data[0]
    const before = await lastEvent()
    const late = await startNode(t, site, { dir: one.dir, env: { AERIE_DATABASE_URL: relay.url } })
    t.equal((await late.visit('/api/health')).status, 200)
    const listOn = async (node) =>
      (await node.visit('/api/content/posts?limit=100&fields=slug')).text
    t.equal(await listOn(late), await listOn(two))
    await late.get('/api/trash')
    t.strictSame(await lastEvent(), before, 'and its index is no news')

    await one.publish('polled')
    await becomes(t, async () => (await late.visit('/api/content/posts/polled')).status, 200)
    t.ok(relay.refusals > 0)
  },
)
