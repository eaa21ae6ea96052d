import { rm } from 'node:fs/promises'
import { hash } from '@node-rs/argon2'
import t from 'tap'
import { makeSiteFolder, openSite } from '../support/site.js'
import { addUser, login, openAccounts, outcome, signIn } from './support.js'

const entry = async (username, password, fields) => ({
  username,
  passwordHash: await hash(password, { memoryCost: 64, timeCost: 1 }),
  ...fields,
})
const usersFile = (entries) => ({ 'users.json': JSON.stringify(entries) })
const namesIn = async (site) => (await site.app.users.list()).map(({ username }) => username)
const news = (site) => site.log.map(({ msg }) => msg).filter((line) => /^Imported/.test(line))

t.test("Aether's users sign in, and are imported once", async (t) => {
  const site = await openSite(t, { copy: 'aether-site' })
  const text = await site.read('users.json')
  const [admin, editor] = JSON.parse(text).map(({ passwordHash, ...user }) => user)
  t.strictSame((await login(site, 'admin', 'fixture-admin-pass')).json().data.user, admin)
  t.strictSame((await login(site, 'editor', 'fixture-editor-pass')).json().data.user, editor)
  t.equal(await site.app.firstAdmin.prepare(), undefined)

  await site.app.users.remove(editor.id)
  await site.restart()
  t.same(await namesIn(site), ['admin'])
  t.equal(await site.read('users.json'), text)
  t.equal(news(site).length, 1)
  t.match(news(site)[0], /"admin" \(admin\), "editor" \(editor\) from .*users\.json.*delete it/)
})

const good = await entry('owl', 'secret')
const damaged = [
  ['cut short', JSON.stringify([good], null, 2).slice(0, -30), /line 4 is not valid JSON/],
  ['in conflict', '<<<<<<< HEAD\n[]', /line 1 is not valid JSON/],
  ['not a list', '{}', /not a list of users/],
  ['without a name', JSON.stringify([good, null]), /user 2 has no usable username/],
  ['without a hash', JSON.stringify([{ ...good, passwordHash: 'x' }]), /user 1 has no Argon2/],
]
for (const [name, text, cause] of damaged) {
  t.test(`a users.json that is ${name} stops the start until it is mended`, async (t) => {
    const dir = await makeSiteFolder(t, { files: { 'users.json': text } })
    const { message } = await openSite(t, { dir }).catch((error) => error)
    t.match(message, /content.data.users\.json cannot be imported/)
    t.match(message, cause)
    t.notMatch(message, '$argon2')

    await rm(`${dir}/content/data/users.json`)
    t.same(await namesIn(await openSite(t, { dir })), [], 'nobody was imported')
  })
}

for (const text of ['', ' \n', '[]']) {
  t.test(`a users.json of ${JSON.stringify(text)} counts as missing`, async (t) => {
    const site = await openSite(t, { files: { 'users.json': text } })
    t.type(await site.app.firstAdmin.prepare(), 'string')
    await site.restart(() => site.write('users.json', `\uFEFF${JSON.stringify([good])}`))
    t.same(await namesIn(site), ['owl'], 'and a real one may follow')
  })
}

t.test('a users.json that arrives once there are users adds nobody', async (t) => {
  const site = await openSite(t)
  await addUser(site, 'hawk')
  await site.restart(() => site.write('users.json', JSON.stringify([good])))
  t.same(await namesIn(site), ['hawk'])
  t.ok(site.log.some(({ msg }) => /users\.json is ignored/.test(msg)))
})

t.test('what Aether allowed is kept', async (t) => {
  const entries = [
    await entry('Owl', 'one', { id: 'a', email: 'shared@test.example', role: 'admin' }),
    await entry('owl', 'two', { id: 'b', email: 'shared@test.example', role: 'author' }),
    await entry('owl', 'three', { id: 'c', email: '', createdAt: 'never' }),
    await entry('hawk ', 'four', { id: 'c' }),
  ]
  const site = await openSite(t, { files: usersFile(entries) })
  t.same(await namesIn(site), ['Owl', 'owl', 'owl', 'hawk '])
  const idOf = async (...typed) => (await login(site, ...typed)).json().data?.user.id
  t.equal(await idOf('owl', 'one'), undefined, 'an exact match wins')
  t.same([await idOf('Owl', 'one'), await idOf(' owl', 'two')], ['a', 'b'])
  t.equal(await idOf('OWL', 'one'), 'a', 'and then the oldest')
  t.match(await idOf('hawk', 'four'), /^[0-9a-f]{32}$/, 'a repeated id is replaced')

  const admin = await signIn(site, 'Owl', 'one')
  const update = async (id, body) => outcome(await site.put(`/api/users/${id}`, body, admin))
  const shared = await site.app.users.get('b')
  t.equal(shared.role, 'editor')
  t.equal(await update('b', { ...shared, role: 'admin' }), '200', 'shared names can be sent back')
  t.equal(await update('b', { username: 'Owl' }), '409 Username or email already exists')
  t.equal(await update('c', { username: 'kite' }), '200')
  t.equal(await idOf('kite', 'three'), 'c')
})

t.test('the step after an import runs until it has completed once', async (t) => {
  let runs = 0
  const step = async () => void runs++
  await (await openSite(t)).app.users.afterImport(step)
  t.equal(runs, 0, 'never without an import')

  const dir = await makeSiteFolder(t, { files: usersFile([good]) })
  const { users } = await openAccounts(t, { dir })
  await t.rejects(
    users.afterImport(() => Promise.reject(new Error('no disk'))),
    /no disk/,
  )
  await (await openAccounts(t, { dir })).users.afterImport(step)
  await users.afterImport(step)
  t.equal(runs, 1)
})
