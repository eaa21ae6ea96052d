import { pbkdf2 } from 'node:crypto'
import { EventEmitter, once } from 'node:events'
import { readdirSync, rmSync } from 'node:fs'
import { request } from 'node:http'
import { join } from 'node:path'
import { PassThrough, Readable } from 'node:stream'
import { promisify } from 'node:util'
import multipart from '@fastify/multipart'
import FakeTimers from '@sinonjs/fake-timers'
import Fastify from 'fastify'
import t from 'tap'
import { receiveUpload } from '../../../lib/http/upload.js'
import { FORM_HEADERS, formOf } from '../../media/support.js'

/** Fills Node's thread pool, so that opening a file has to wait its turn. */
const delayDisk = () =>
  Promise.all(Array.from({ length: 8 }, () => promisify(pbkdf2)('', '', 50_000, 32, 'sha256')))

const newBody = () => Object.assign(new PassThrough(), { headers: {} })

t.test('a form that breaks before its file is open leaves nothing to appear later', async (t) => {
  const dir = t.testdir()
  const file = join(dir, 'upload')
  async function* parts() {
    const cutOff = new Readable({ read: () => cutOff.destroy(new Error('Cut off')) })
    yield { type: 'file', fieldname: 'file', filename: 'a.zip', file: cutOff }
  }

  const delay = delayDisk()
  await t.rejects(receiveUpload({ raw: newBody(), parts }, { field: 'file', maxBytes: 10, file }), {
    statusCode: 400,
  })
  rmSync(file, { force: true })
  await delay
  await delayDisk()
  t.strictSame(readdirSync(dir), [])
})

t.test('a client that has gone or falls silent is not waited for', async (t) => {
  const clock = FakeTimers.install({ toFake: ['setTimeout', 'clearTimeout'] })
  t.teardown(() => clock.uninstall())
  const app = Fastify()
  await app.register(multipart)
  const arrivals = new EventEmitter()
  app.post('/', (request) => void arrivals.emit('request', request))
  const url = await app.listen({ host: '127.0.0.1', port: 0 })
  t.teardown(() => app.close())

  async function begin() {
    const sending = request(url, { method: 'POST', headers: FORM_HEADERS }).on(
      'error',
      () => undefined,
    )
    sending.write(formOf([{ filename: 'a.txt', value: 'Text' }]).subarray(0, -25))
    const [arrived] = await once(arrivals, 'request')
    return { sending, arrived }
  }
  const options = { field: 'file', maxBytes: 100, file: join(t.testdir(), 'upload') }
  const causeFor = (arrived) =>
    receiveUpload(arrived, options).catch(({ answer }) => answer.fields.message)

  const gone = await begin()
  gone.sending.destroy()
  await new Promise((resolve) => gone.arrived.raw.on('close', resolve))
  t.match(await causeFor(gone.arrived), /connection was closed/)

  const silent = await begin()
  const cause = causeFor(silent.arrived)
  await once(silent.arrived.raw, 'data')
  clock.tick(120_000)
  t.match(await cause, /nothing has arrived for 120 seconds/)
  silent.sending.destroy()
})
