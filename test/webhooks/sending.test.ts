import { once } from 'node:events'
import t from 'tap'
import { AddressRules } from '../../lib/webhooks/address-rules.js'
import { send } from '../../lib/webhooks/send.js'
import { newSecret } from '../../lib/webhooks/signing.js'
import { openSite } from '../support/site.js'
import { startReceiver } from './support.js'

function sendTo(url, { allowed = ['loopback'], timeoutSeconds = 10 } = {}) {
  const { signal } = new AbortController()
  const options = { rules: new AddressRules(allowed), timeoutSeconds, signal }
  return send({ id: 'msg_1', url, body: '{}', secrets: [newSecret()] }, options)
}

t.test('this machine is refused unless allowed, at creation and at each send', async (t) => {
  const receiver = await startReceiver(t)
  const site = await openSite(t)
  const urlOf = (host) => `http://${host}:${receiver.port}/`
  for (const host of ['127.0.0.1', 'localhost', '0x7f.1', '2130706433', '[::ffff:127.0.0.1]']) {
    const response = await site.post('/api/webhooks', { url: urlOf(host) })
    t.has(response.json(), { code: 'AERIE_PRIVATE_ADDRESS', details: [{ field: 'url' }] }, host)
    t.match((await sendTo(urlOf(host), { allowed: [] })).error, /is not a public address/)
  }
  t.equal(receiver.connections, 0)
  t.has(await sendTo(urlOf('localhost'), { allowed: ['127.0.0.1'] }), { status: 200, error: null })
})

t.test('a redirect is a failure, and is not followed', async (t) => {
  const receiver = await startReceiver(t, (response) =>
    response.writeHead(307, { location: '/there' }).end(),
  )
  t.match(await sendTo(receiver.url), { status: 307, error: /redirects are not followed/ })
  t.same(
    receiver.calls.map(({ path }) => path),
    ['/hook'],
  )
})

t.test('only the start of an endless answer is read', async (t) => {
  let closed
  const receiver = await startReceiver(t, (response) => {
    closed = once(response, 'close')
    response.write('x'.repeat(100_000))
  })
  t.has(await sendTo(receiver.url, { timeoutSeconds: 300 }), {
    error: null,
    answer: 'x'.repeat(1024),
  })
  await closed
})

t.test('whatever a receiver does, the attempt ends and says why', async (t) => {
  const scenarios = [
    ['is silent', () => undefined, { status: null, error: 'No answer came within 0.5 s.' }],
    [
      'stalls after its status',
      (response) => response.write('Go'),
      { status: 200, error: null, answer: 'Go' },
    ],
    ['hangs up', (response) => response.destroy(), { status: null, error: 'socket hang up' }],
    [
      'speaks no HTTP',
      ({ socket }) => socket.end('Hello\r\n'),
      { status: null, error: /Parse Error/ },
    ],
    [
      'switches protocols',
      (response) => response.writeHead(101, { connection: 'upgrade', upgrade: 'x' }).end(),
      { error: String },
    ],
  ]
  for (const [name, answer, expected] of scenarios) {
    const { url } = await startReceiver(t, answer)
    t.match(await sendTo(url, { timeoutSeconds: 0.5 }), expected, name)
  }
  const plain = await startReceiver(t)
  t.match(await sendTo(plain.url.replace('http', 'https')), { status: null, error: /SSL|EPROTO/ })
  await once(plain.server.close(), 'close')
  t.match(await sendTo(plain.url), { status: null, error: /ECONNREFUSED/ })
})
