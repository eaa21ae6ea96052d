import t from 'tap'
import { fakeDate, outcome, withHeaders } from '../accounts/support.js'
import { EDITOR, openSite, PASSWORD, VISITOR } from '../support/site.js'
import { addWebhook, eventAbout, idsIn, openHookedSite, startReceiver, verify } from './support.js'

const site = await openHookedSite(t, { keptDeliveries: 3 })
const record = (...events) => site.app.events.record(...events)
const secretOf = (bytes) => `whsec_${Buffer.alloc(bytes, 7).toString('base64')}`

t.test('a secret shows once, and a webhook can be read, changed and deleted', async (t) => {
  const receiver = await startReceiver(t)
  const { id, secret, path } = await addWebhook(t, site, receiver)
  t.match(secret, /^whsec_[\w+/]{43}=$/)
  const { data } = (await site.get(path)).json()
  t.has(data, {
    name: `127.0.0.1:${receiver.port}`,
    url: receiver.url,
    events: ['*'],
    enabled: true,
  })
  t.strictSame((await site.get('/api/webhooks')).json().data, [{ ...data, lastDelivery: null }])

  const url = `http://localhost:${receiver.port}/other`
  t.has((await site.put(path, { url })).json().data, { url, name: `localhost:${receiver.port}` })
  const changes = { name: 'Rebuild', events: ['menu.updated'], enabled: false }
  const changed = await site.put(path, changes)
  t.has(changed.json().data, { id, url, ...changes })
  t.has((await site.put(path, {})).json().data, changes, 'an absent field stays')
  t.match(outcome(await site.put(path, { secret: secretOf(32) })), /^400 Change the secret with/)

  const log = await site.get('/api/audit')
  for (const { body } of [changed, log, await site.get(path), await site.get('/api/webhooks')]) {
    t.notMatch(body, secret.slice(6))
  }
  t.notMatch(log.body, /\/hook|\/other/, "a URL's path may be a secret too")

  t.equal(outcome(await site.delete(path)), '200')
  for (const gone of [path, `${path}/deliveries`, '/api/webhooks/%00']) {
    t.equal(outcome(await site.get(gone)), '404 Webhook not found')
  }
})

t.test('a wrong field is named, and nothing is stored', async (t) => {
  const { url } = await startReceiver(t)
  const scenarios = [
    ['url', { url: undefined }],
    ['url', { url: 'hook' }],
    ['url', { url: url.replace('http', 'ftp') }],
    ['url', { url: url.replace('//', '//name:word@') }],
    ['url', { url: url + 'x'.repeat(2000) }],
    ['name', { name: 'a\0b' }],
    ['events', { events: [] }],
    ['events.1', { events: ['*', 'post.created'] }],
    ['enabled', { enabled: 'no' }],
    ['secret', { secret: 'some words that are not base64' }],
    ['secret', { secret: secretOf(8) }],
    ['secret', { secret: secretOf(65) }],
  ]
  for (const [field, fields] of scenarios) {
    const response = await site.post('/api/webhooks', { url, ...fields })
    t.same([response.statusCode, response.json().details[0].field], [400, field])
  }
  t.same((await site.get('/api/webhooks')).json().data, [])
})

t.test('only admins manage webhooks, and a cookie needs the password', async (t) => {
  const receiver = await startReceiver(t)
  const { path } = await addWebhook(t, site, receiver)
  const login = { username: 'test-admin', password: PASSWORD, cookie: true }
  const { headers } = await site.post('/api/auth/login', login, VISITOR)
  const cookie = withHeaders({ cookie: headers['set-cookie'].split(';')[0] })
  const body = { url: receiver.url }

  for (const url of ['/api/webhooks', path, `${path}/deliveries`, '/api/audit']) {
    t.equal(outcome(await site.get(url, EDITOR)), '403 Forbidden')
  }
  const changes = [
    ['POST', '/api/webhooks'],
    ['PUT', path],
    ['POST', `${path}/secret`],
    ['DELETE', path],
  ]
  for (const [method, url] of changes) {
    t.equal(outcome(await site.request(method, url, body, EDITOR)), '403 Forbidden')
    t.equal((await site.request(method, url, body, cookie)).json().code, 'AERIE_PASSWORD_REQUIRED')
    const confirmed = await site.request(
      method,
      url,
      { ...body, currentPassword: PASSWORD },
      cookie,
    )
    t.match(outcome(confirmed), /^20[01]$/)
  }
  for (const { id } of await site.app.webhooks.list()) await site.app.webhooks.remove(id)
})

t.test('a form can create a webhook', async (t) => {
  const { url } = await startReceiver(t)
  const form = new URLSearchParams({ url, events: 'media.*', enabled: 'false', secret: '' })
  const headers = { 'content-type': 'application/x-www-form-urlencoded' }
  const { data } = (await site.post('/api/webhooks', String(form), { headers })).json()
  t.has(data, { events: ['media.*'], enabled: false })
  await site.delete(`/api/webhooks/${data.id}`)
})

t.test('after a rotation both secrets verify, and a day later only the new one', async (t) => {
  const receiver = await startReceiver(t)
  const hook = await addWebhook(t, site, receiver, { secret: secretOf(24) })
  const clock = fakeDate(t)
  const { secret } = await site.app.webhooks.rotateSecret(hook.id)
  await site.app.webhooks.rotateSecret(hook.id, secret)

  await record(eventAbout('a'))
  await receiver.hasCalls(1)
  for (const each of [secretOf(24), secret]) t.ok(verify(each, receiver.calls[0]))
  clock.tick('24:00:00')
  await record(eventAbout('b'))
  await receiver.hasCalls(2)
  t.ok(verify(secret, receiver.calls[1]))
  t.throws(() => verify(secretOf(24), receiver.calls[1]), /No matching signature/)
})

t.test('a disabled webhook gathers nothing, and takes only a ping', async (t) => {
  const receiver = await startReceiver(t)
  const hook = await addWebhook(t, site, receiver)
  await record(eventAbout('before'))
  const [before] = await hook.settled('delivered')
  await site.put(hook.path, { enabled: false })
  await record(eventAbout('meanwhile'))
  t.match(
    outcome(await site.post(`${hook.path}/deliveries/${before.id}/resend`)),
    /^409 .*disabled/,
  )

  const ping = await site.post(`${hook.path}/ping`)
  t.equal(ping.statusCode, 202)
  await hook.settled('delivered', 'delivered')
  t.equal(receiver.calls[1].headers['webhook-id'], ping.json().data.id)
  t.match(verify(hook.secret, receiver.calls[1]), { type: 'ping', data: { events: { length: 0 } } })

  await site.put(hook.path, { enabled: true })
  await record(eventAbout('after'))
  await receiver.hasCalls(3)
  t.same(idsIn(receiver.events()), ['before', 'after'])
})

t.test('the log is paged and bounded, keeps failures, and resends', async (t) => {
  const receiver = await startReceiver(t, (response, count) =>
    response.writeHead(count > 1 ? 204 : 500).end(),
  )
  const hook = await addWebhook(t, site, receiver)
  const other = await addWebhook(t, site, receiver, { enabled: false })
  for (let count = 1; count <= 6; count++) {
    await record(eventAbout(`${count}`))
    await receiver.hasCalls(count)
  }
  const log = await hook.settled('delivered', 'delivered', 'delivered', 'failed')
  t.same(
    log.map(({ id }) => id),
    [5, 4, 3, 0].map((n) => receiver.calls[n].headers['webhook-id']),
  )
  t.same(
    (await site.get('/api/webhooks')).json().data.find(({ id }) => id === hook.id).lastDelivery,
    log[0],
  )

  const first = (await site.get(`${hook.path}/deliveries?limit=3`)).json()
  const second = (
    await site.get(`${hook.path}/deliveries?limit=3&cursor=${first.meta.nextCursor}`)
  ).json()
  t.same([...first.data, ...second.data, second.meta.nextCursor], [...log, null])
  t.equal((await site.get(`${hook.path}/deliveries?cursor=x`)).statusCode, 400)

  const [failed] = await hook.deliveries('?status=failed')
  const path = `${hook.path}/deliveries/${failed.id}`
  t.strictSame((await site.get(path)).json().data.payload, JSON.parse(receiver.calls[0].body))
  t.equal(
    outcome(await site.get(`${other.path}/deliveries/${failed.id}`)),
    '404 Delivery not found',
  )

  t.equal((await site.post(`${path}/resend`)).statusCode, 202)
  const resent = (await hook.settled('delivered', 'delivered', 'delivered')).at(-1)
  t.same(
    resent.attempts.map(({ status }) => status),
    [500, 204],
  )
  t.has(receiver.calls[6], { body: receiver.calls[0].body, headers: { 'webhook-id': failed.id } })
})

t.test('a site has at most 100 webhooks', async (t) => {
  const { url } = await startReceiver(t)
  for (let n = 0; n < 100; n++) await site.app.webhooks.create({ url, enabled: false })
  t.match(outcome(await site.post('/api/webhooks', { url })), /^409 .* at most 100 /)
})

t.test('a wrong allowance stops the start', async (t) => {
  const config = { webhooks: { allowedAddresses: ['everything'] } }
  await t.rejects(openSite(t, { config }), /AERIE_WEBHOOKS_ALLOWED_ADDRESSES.*"everything"/)
})
