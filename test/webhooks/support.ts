import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { Webhook } from 'standardwebhooks'
import { becomes } from '../support/eventually.js'
import { openSite } from '../support/site.js'

/** A site that may call this machine, and waits for nothing. */
export function openHookedSite(t, webhooks = {}, options = {}) {
  const quick = { allowedAddresses: ['loopback'], batchSeconds: 0, retrySeconds: [] }
  return openSite(t, { ...options, config: { webhooks: { ...quick, ...webhooks } } })
}

/** A receiver on loopback. `answer` gets the response and how many calls have come, this one too. */
export async function startReceiver(t, answer = (response) => response.end('Thanks')) {
  const server = createServer(async (request, response) => {
    const body = await text(request)
    receiver.calls.push({ path: request.url, headers: request.headers, body, ...JSON.parse(body) })
    receiver.answer(response, receiver.calls.length)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  t.teardown(() => server.close().closeAllConnections())
  server.on('connection', () => receiver.connections++)

  const { port } = server.address()
  const receiver = {
    ...{ server, port, answer, url: `http://127.0.0.1:${port}/hook`, calls: [], connections: 0 },
    events: () => receiver.calls.flatMap(({ data }) => data.events),
    hasCalls: (count) => becomes(t, () => receiver.calls.length, count, `${count} calls came`),
    hasEvents: (count) => becomes(t, () => receiver.events().length, count, `${count} events came`),
  }
  return receiver
}

/** Creates a webhook that is deleted after the test. */
export async function addWebhook(t, site, { url }, fields = {}) {
  const response = await site.post('/api/webhooks', { url, ...fields })
  if (response.statusCode !== 201) throw new Error(`The webhook was refused: ${response.body}`)
  const { data } = response.json()
  const path = `/api/webhooks/${data.id}`
  t.teardown(() => site.delete(path))

  const deliveries = async (query = '') =>
    (await site.get(`${path}/deliveries${query}`)).json().data
  /** Waits until the log shows these statuses, newest first, and returns it. */
  async function settled(...statuses) {
    await becomes(t, async () => (await deliveries()).map(({ status }) => status), statuses)
    return deliveries()
  }
  return { ...data, path, deliveries, settled }
}

export const verify = (secret, { body, headers }) => new Webhook(secret).verify(body, headers)

export const eventAbout = (id, type = 'document.updated', more = {}) => ({
  type,
  actor: { kind: 'disk' },
  subject: { id, ...more },
})

export const idsIn = (events) => events.map(({ subject }) => subject.id)
