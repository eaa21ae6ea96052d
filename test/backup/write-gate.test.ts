import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { utimes } from 'node:fs/promises'
import { join } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import t from 'tap'
import { LEASE_MS, pauseWrites, WriteGate } from '../../lib/disk/write-gate.js'
import { filesIn, slugsOf } from '../support/documents.js'
import { PLAIN_NODE } from '../support/plain-node.js'
import { openSite } from '../support/site.js'
import { scratch } from './support.js'

const files = filesIn('posts', { owls: {} })

/** Another process that pauses a site's writes, and never ends the pause. */
async function pauseElsewhere(t, { dir }) {
  const script = `
    const { pauseWrites } = await import(process.argv[1])
    await pauseWrites(process.argv[2])
    console.log('Paused')
    process.stdin.resume()`
  const gate = new URL('../../lib/disk/write-gate.js', import.meta.url).href
  const [node, ...args] = [...PLAIN_NODE, '--input-type=module', '-e', script]
  const child = spawn(node, [...args, gate, join(dir, '.aerie')])
  t.teardown(() => child.kill('SIGKILL'))
  await once(child.stdout, 'data')
  return child
}

t.test('a pause holds up saves and no reads, and ends with its process', async (t) => {
  const site = await openSite(t, { files })
  await site.headersFor('admin')
  const child = await pauseElsewhere(t, site)
  const saving = site.post('/api/posts', { metadata: { title: 'Hawks', slug: 'hawks' } })
  for (let read = 0; read < 50; read++) await site.get('/api/posts')
  t.strictSame(await slugsOf(site, 'posts'), ['owls'])
  t.strictSame(await site.filesIn('posts'), ['owls.md'])

  child.kill('SIGKILL')
  t.equal((await saving).statusCode, 201)
})

t.test('a pause whose process is suspended lapses', async (t) => {
  const site = await openSite(t, { files })
  const child = await pauseElsewhere(t, site)
  child.kill('SIGSTOP')
  const longAgo = new Date(Date.now() - 2 * LEASE_MS)
  await utimes(join(site.dir, '.aerie/pause.lock'), longAgo, longAgo)
  t.equal((await site.put('/api/posts/owls', { content: 'Edited.' })).statusCode, 200)
})

t.test('a pause knows when it cannot vouch for itself', async (t) => {
  const stateDir = await scratch(t)
  const beforeAnyServer = await pauseWrites(stateDir)
  const gate = new WriteGate(stateDir)
  t.teardown(() => gate.close())
  t.equal(beforeAnyServer.end(), false, 'a first server has started')
  t.equal((await pauseWrites(stateDir)).end(), true)

  const pause = await pauseWrites(stateDir)
  const later = Date.now() + LEASE_MS
  t.capture(Date, 'now', () => later)
  t.equal(pause.end(), false, 'its process was suspended')
})

t.test('a pause waits for the running write, and gets in before the next', async (t) => {
  const stateDir = await scratch(t)
  const gate = new WriteGate(stateDir)
  t.teardown(() => gate.close())
  const order = []
  let pausing
  await gate.pass(async () => {
    pausing = pauseWrites(stateDir).then((pause) => order.push('pause') && pause.end())
    await setImmediate()
    order.push('running')
  })
  await gate.pass(async () => order.push('next'))
  await pausing
  t.strictSame(order, ['running', 'pause', 'next'])
})
