import { sql } from 'kysely'
import t from 'tap'
import { addUser, fakeDate, login, rowsOf, WRONG } from '../accounts/support.js'
import { runAerie } from '../support/command.js'
import { becomes } from '../support/eventually.js'
import { openSite, PASSWORD } from '../support/site.js'
import { followLog, typesOf } from './support.js'

const heard = []
async function listener({ hooks }) {
  hooks.addAction('aerie_event', (event) => {
    heard.push(event)
    return new Promise(() => undefined)
  })
}
const site = await openSite(t, {
  files: { 'settings.json': '{"siteTitle": "Owls", "mood": "calm"}' },
  config: {
    plugins: [listener],
    admin: { username: 'owl', password: PASSWORD },
    lockout: { attempts: 2, addressFailures: 3 },
  },
})
const news = await followLog(site)
const DISK = { kind: 'disk' }
const VISITOR = { kind: 'visitor' }

/** Resolves when the site has taken in the file, whether or not the watcher has told it. */
async function edit(path, text) {
  await site.write(path, text)
  await site.app.source.exclusively((writer) => writer.refresh([path]))
  return news()
}

t.test('an edit of the settings or the menu is recorded once, with who made it', async (t) => {
  await site.write('settings.json', '{"siteTitle": "Hawks", "tags": ["a"]}')
  await becomes(t, news, [
    { type: 'settings.updated', actor: DISK, subject: { keys: ['siteTitle', 'tags', 'mood'] } },
  ])
  t.same(
    await edit('settings.json', '{ "tags": ["a"], "siteTitle": "Hawks" }'),
    [],
    'only the layout',
  )
  t.same(await edit('settings.json', '{"siteTitle": '), [], 'damage')
  t.has(await edit('settings.json', '{"siteTitle": "Hawks"}'), [{ subject: { keys: ['tags'] } }])

  await site.put('/api/settings', { mood: 'bold' })
  const saved = await site.read('settings.json')
  t.same(
    (await edit('settings.json', saved)).map(({ actor }) => actor.kind),
    ['user'],
  )
  await site.app.settings.update({ mood: 'shy' })
  t.has(await news(), [{ actor: { kind: 'plugin' } }])
  t.has(await edit('settings.json', saved), [{ actor: DISK }], 'going back to a saved text')

  const naming = (activeTheme) => edit('settings.json', JSON.stringify({ activeTheme }))
  t.same(typesOf(await naming('default')), ['settings.updated'], 'the theme that was in use')
  t.same((await naming('kestrel'))[1], {
    type: 'theme.switched',
    actor: DISK,
    subject: { id: 'kestrel', formerId: 'default' },
  })

  const menu = JSON.stringify({ menu: [{ id: 'a', title: 'A', url: '/' }] })
  t.same(await edit('menu.json', menu), [
    { type: 'menu.updated', actor: DISK, subject: { itemCount: 1 } },
  ])
})

t.test(
  'failed sign-ins and lockouts are recorded, and a typed name only if it is one',
  async (t) => {
    const { id } = await addUser(site, 'wren')
    const address = '192.0.2.1'
    for (const name of ['WREN ', 'wren', 'wren', 'my-secret-password', 'owl']) {
      await login(site, name, WRONG, { remoteAddress: address })
    }
    const [wren, nobody] = [
      { id, username: 'wren', address },
      { id: null, username: null, address },
    ]
    const events = await news()
    t.equal(events.length, 5, 'an attempt during a lock is none')
    t.match(events, [
      { type: 'auth.sign_in_failed', actor: VISITOR, subject: wren },
      { type: 'auth.sign_in_failed', subject: wren },
      { type: 'auth.locked_out', subject: { ...wren, locked: 'name', until: /Z$/ } },
      { type: 'auth.sign_in_failed', subject: nobody },
      { type: 'auth.locked_out', subject: { ...nobody, locked: 'address' } },
    ])
    t.notMatch(JSON.stringify([await rowsOf(site, 'events'), site.log]), 'my-secret-password')
  },
)

t.test('commands are recorded as the shell', async (t) => {
  const commands = [
    ['user', 'add', 'finch', '--password', PASSWORD],
    ['user', 'passwd', 'finch', '--password', PASSWORD],
    ['token', 'create', 'ci', '--scopes', 'media:read'],
    ['token', 'revoke', 'ci'],
  ]
  for (const command of commands) t.equal((await runAerie([...command, '--dir', site.dir])).code, 0)
  const actor = { kind: 'shell' }
  t.has(await news(), [
    { type: 'user.created', actor, subject: { username: 'finch' } },
    { type: 'auth.password_changed', actor, subject: { username: 'finch', address: null } },
    { type: 'token.created', actor, subject: { name: 'ci' } },
    { type: 'token.revoked', actor, subject: { name: 'ci' } },
  ])
})

t.test('a plugin hears every event in order, from the start, and is not waited for', async (t) => {
  await site.put('/api/settings', { mood: 'last' })
  const { data } = (await site.get('/api/audit?limit=100')).json()
  await becomes(t, () => heard, data.reverse())
  t.has(heard[0], { number: 1, type: 'auth.set_up', actor: { kind: 'shell' } })
})

t.test('a change succeeds though its event cannot be stored', async (t) => {
  await news()
  const run = (text) => sql.raw(text).execute(site.app.database)
  await run("create trigger broken before insert on events begin select raise(abort, 'No'); end")
  const responses = [
    await site.put('/api/settings', { mood: 'stoic' }),
    await site.post('/api/tokens', { name: 'ci', scopes: ['media:read'] }),
    await login(site, 'owl'),
    await login(site, 'owl', WRONG),
  ]
  await run('drop trigger broken')
  t.same(
    responses.map(({ statusCode }) => statusCode),
    [200, 201, 200, 401],
  )
  const lost = site.log
    .filter(({ msg }) => /could not be stored/.test(msg))
    .flatMap(({ events }) => events)
  t.same(typesOf(lost), [
    'settings.updated',
    'token.created',
    'auth.signed_in',
    'auth.sign_in_failed',
  ])
})

t.test('a flood of failures fills only its ration, and hides no attempt on a user', async (t) => {
  const clock = fakeDate(t)
  const guess = (name, n) => login(site, name, WRONG, { remoteAddress: `198.51.100.${n}` })
  const recorded = async () => {
    const { data } = await site.app.audit.search({ since: '2030-01-01', limit: 100 })
    return data.map(({ subject }) => subject.username)
  }
  await Promise.all(Array.from({ length: 40 }, (_, n) => guess(`nobody-${n}`, n)))
  await guess('finch', 50)
  t.strictSame(await recorded(), ['finch', ...Array(30).fill(null)])
  clock.tick('01:00:00')
  await guess('nobody', 51)
  t.equal((await recorded()).length, 32)
})
