import { text } from 'node:stream/consumers'
import t from 'tap'
import { deleteGarbage, sweepGarbage } from '../../lib/cluster/blob-changes.js'
import { Cluster } from '../../lib/cluster/cluster.js'
import { openObjects } from '../../lib/cluster/objects/objects.js'
import { readS3Address } from '../../lib/cluster/objects/s3-address.js'
import { readConfig } from '../../lib/config/index.js'
import { scratch } from '../backup/support.js'
import { query } from '../support/postgres.js'
import { startStores } from '../support/stores.js'
import { breaking, pathsIn, testBlobs } from './suite/blobs.js'
import { testBucket } from './suite/bucket.js'
import { change, commit, MAX_FILE_BYTES, testSource, textsOf } from './suite/source.js'
import { testState } from './suite/state.js'

const stores = await startStores()
t.teardown(() => stores.remove())

/** A node that catches up only when it is told to. */
async function openNode(t, { env }) {
  const config = await readConfig({ dir: await scratch(t), env })
  const options = { maxFileBytes: MAX_FILE_BYTES, log: console, announce: t.fail }
  const node = await Cluster.open(config, options)
  t.teardown(() => node.close())
  return Object.assign(node, { config })
}

// Making a database takes longer than most of these tests, so they share one.
const site = await stores.newSite()
t.beforeEach(() => query(site.url, 'drop schema if exists aerie cascade'))

const onVolume = { env: { AERIE_DATABASE_URL: site.url } }
t.test('Source', (t) => testSource(t, async (t) => (await openNode(t, site)).source))
t.test('Blobs in S3', (t) => testBlobs(t, async (t) => (await openNode(t, site)).blobs))
t.test('Blobs on a volume', (t) => testBlobs(t, async (t) => (await openNode(t, onVolume)).blobs))
t.test('State', (t) => testState(t, async (t) => (await openNode(t, site)).state))

function overhear(source) {
  const heard = []
  source.follow(async (paths) => void heard.push(paths.toSorted()))
  return heard
}

t.test('a node hears what it has missed, and of a flood as everything', async (t) => {
  const [one, two] = [await openNode(t, site), await openNode(t, site)]
  const heard = overhear(two.source)
  await commit(one.source, change('a', 'A'), change('b', 'B'))
  await commit(one.source, change('a', null, 'A'))
  await two.catchUp()
  await two.catchUp()
  await commit(one.source, ...Array.from({ length: 2100 }, (_, n) => change(`many/${n}`, 'x')))
  await two.catchUp()
  t.strictSame(heard, [['a', 'b'], ['']])
  t.equal((await two.source.steadily(() => pathsIn(two.source, 'many'))).length, 2100)
})

t.test('a turn for reading sees one moment', async (t) => {
  const [one, two] = [await openNode(t, site), await openNode(t, site)]
  await commit(one.source, change('old', 'Text'))
  await two.source.steadily(async () => {
    t.equal(await two.source.read('new'), undefined)
    await commit(one.source, change('new', 'Text'), change('old', null, 'Text'))
    t.equal(String((await two.source.read('old')).bytes), 'Text')
  })
})

t.test(
  'a node that has lost the lock unawares cannot write over what it has not seen',
  async (t) => {
    const [one, two] = [await openNode(t, site), await openNode(t, site)]
    const late = one.source.exclusively(async (writer) => {
      await query(
        site.url,
        "select pg_terminate_backend(pid) from pg_locks where locktype = 'advisory'",
      )
      await commit(two.source, change('rival', 'Two'))
      await writer.commit([change('late', 'One')])
    })
    await t.rejects(late, { code: 'AERIE_WRITE_OVERTAKEN', statusCode: 503 })
    await commit(one.source, change('again', 'One'))
    t.strictSame(await textsOf(one.source), { again: 'One', rival: 'Two' })
  },
)

t.test('a log that has gone back is not trusted', async (t) => {
  const { source } = await openNode(t, site)
  await commit(source, change('lost', 'x'))
  const heard = overhear(source)
  await query(site.url, 'update aerie.store_heads set number = 0')
  await source.exclusively(async () => undefined)
  t.strictSame(heard, [['']])
})

t.test(
  'replaced and unfinished objects are deleted once they are due, and no others',
  async (t) => {
    const own = await stores.newSite()
    const { blobs, state: database, config } = await openNode(t, own)
    const objects = await openObjects(config)
    t.teardown(() => objects.close())
    await blobs.write('uploads/a.txt', Buffer.from('Old'))
    await blobs.write('uploads/a.txt', Buffer.from('New'))
    await t.rejects(
      blobs.replaceFolder('themes/t', [
        { path: 'whole', read: () => [Buffer.from('x')] },
        { path: 'broken', read: breaking },
      ]),
    )
    await sweepGarbage(database, objects)
    t.equal(own.objects().length, 3)
    await deleteGarbage(database, objects, Number.MAX_SAFE_INTEGER)
    t.equal(own.objects().length, 1)
    t.equal(await text(await blobs.read('uploads/a.txt')), 'New')
  },
)

t.test('the addresses of a bucket', async (t) => {
  const rows = [
    ['s3://b', 'b', '', undefined, undefined],
    ['s3://b/x/y/', 'b', 'x/y/', undefined, undefined],
    ['https://files.example:9000/b/x', 'b', 'x/', 'https://files.example:9000', undefined],
    ['https://b.c.s3.eu-west-1.amazonaws.com/x', 'b.c', 'x/', undefined, 'eu-west-1'],
    ['https://s3.amazonaws.com/b', 'b', '', undefined, undefined],
  ]
  for (const [url, bucket, prefix, endpoint, region] of rows) {
    t.strictSame(readS3Address(url), { bucket, prefix, endpoint, region }, url)
  }
  for (const url of ['b', 'ftp://h/b', 'https://h', 'https://key:secret@h/b', 's3://b?x=1']) {
    t.equal(readS3Address(url), undefined, url)
  }
})

t.test('a bucket that fails', (t) => testBucket(t, stores.s3))
