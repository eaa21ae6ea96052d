import { mkdirSync, writeFileSync } from 'node:fs'
import sharp from 'sharp'
import t from 'tap'
import { photoWithPosition, png, positionsOf } from '../media/pictures.js'
import { filesBelow } from '../media/support.js'
import { startServer } from '../support/process.js'
import { listing, startRegistry } from '../themes/registry.js'
import { themeFiles, treeOf, zipOf } from '../themes/support.js'
import { NEEDS_MOUNTS, smallDisk } from './small-disk.js'

const MIB = 2 ** 20
const FULL = { status: 507, code: 'AERIE_DISK', error: /the disk is full/ }

t.test('uploads and themes on a disk of 16 MiB', NEEDS_MOUNTS, async (t) => {
  const disk = await smallDisk(t, 16)
  mkdirSync(disk.at('content/uploads/images'), { recursive: true })
  writeFileSync(disk.at('content/uploads/images/photo.jpg'), await photoWithPosition('jpeg'))
  const swelling = (version) => zipOf(themeFiles({ version }, { large: Buffer.alloc(17 * MIB) }))
  const registry = await startRegistry(t, {
    '/themes.json': [listing('kestrel', { version: '2.0.0' }), listing('owl')],
    '/kestrel.zip': swelling('2.0.0'),
    '/owl.zip': zipOf(themeFiles({ title: 'Owl' })),
  })
  const env = { THEME_MARKETPLACE_CDN: registry.url }
  const server = await startServer(t, disk.dir, { prefix: disk.prefix, env })
  const install = (zip) => server.upload('/api/themes/upload', 'theme', 'a.zip', zip)
  const market = (action, themeName) =>
    server.post(`/api/themes/marketplace/${action}`, { themeName })
  const addVideo = (mebibytes) => server.addFile('a.mp4', Buffer.alloc(mebibytes * MIB))
  const picture = await png(600, 300)
  const { url } = (await server.addFile('a.png', picture)).data
  await install(zipOf(themeFiles()))

  async function areRefused(t, writes) {
    const stored = async () => [
      await treeOf(disk.at('content/themes')),
      await filesBelow(disk.at('content/uploads')),
      await filesBelow(disk.at('.aerie/incoming')),
      (await server.get('/api/themes/kestrel')).data,
    ]
    const before = await stored()
    for (const [name, write] of Object.entries(writes)) t.match(await write(), FULL, name)
    t.strictSame(await stored(), before, 'and nothing is stored')
  }

  await t.test('what does not fit is refused', (t) =>
    areRefused(t, {
      'a file larger than the disk': () => addVideo(17),
      'one that fills it on its way in': () => addVideo(8),
      'a theme that fills it once unpacked': () => install(swelling('1.0.0')),
      'such an update': () => market('update', 'kestrel'),
    }),
  )

  const video = (await addVideo(6)).data
  t.equal((await addVideo(3)).status, 201)
  disk.fill()
  await t.test('with no room at all, so is everything', (t) =>
    areRefused(t, {
      'an image': () => server.addFile('a.png', picture),
      'a theme': () => install(zipOf(themeFiles())),
      "the marketplace's": () => market('install', 'owl'),
    }),
  )

  const copy = `/content/uploads/resized/400${url}.webp`
  await t.test('an original stands in for a copy that cannot be kept', async (t) => {
    const { status, headers, bytes } = await server.visit(copy)
    const found = [status, headers.get('content-type'), headers.get('cache-control'), bytes]
    t.strictSame(found, [200, 'image/png', 'no-store', picture])
    const photo = await server.visit('/content/uploads/images/photo.jpg?w=400')
    t.strictSame(await positionsOf(photo.bytes), [])
    t.strictSame(await filesBelow(disk.at('.aerie/cache/images')), [])
  })

  disk.free()
  await t.test('a file that is larger than the room left can be deleted', async (t) => {
    t.equal((await server.delete(`/api/media/${video.id}`)).status, 200)
    t.equal((await server.delete('/api/trash')).removed, 1)
    t.has(await sharp((await server.visit(copy)).bytes).metadata(), { format: 'webp', width: 400 })
  })
})
