import { once } from 'node:events'
import { readFile, stat } from 'node:fs/promises'
import { connect } from 'node:net'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import multipart from '@fastify/multipart'
import fc from 'fast-check'
import Fastify from 'fastify'
import t from 'tap'
import aerie from '../../app.js'
import { checkManifest } from '../../lib/themes/manifest-rules.js'
import { becomes } from '../support/eventually.js'
import { makeSiteFolder, openSite, PASSWORD, VISITOR } from '../support/site.js'
import {
  filesBelow,
  footprintOf,
  FORM_TYPE,
  formOf,
  inFolder,
  manifest,
  packagePart,
  postForm,
  themeFiles,
  upload,
  zipOf,
} from './support.js'

const config = { maxUploadMb: 1, limits: { themeUnpackedMb: 2, themeFiles: 10 } }
const site = await openSite(t, { config })
const NOTHING = { themes: [], incoming: [] }
const FILES = ['assets/css/style.css', 'templates/layout.html', 'theme.json']
const GOOD = zipOf(themeFiles())
const MIB = Buffer.alloc(2 ** 20)

const withEntry = (...entries) => zipOf(themeFiles(), entries)
const withFiles = (files) => zipOf(themeFiles({}, files))
const many = (count, nameOf) => Array.from({ length: count }, (_, at) => ({ name: nameOf(at) }))

t.test('a bad form is refused promptly, and leaves nothing', async (t) => {
  const part = packagePart(GOOD)
  const other = { field: 'other', name: 'other.zip', content: GOOD }
  const tooLarge = Buffer.concat([MIB, Buffer.from('!')])
  for (const [name, body, status, error] of [
    ['no parts', formOf([]), 400, 'No theme package uploaded'],
    ['only text', formOf([{ field: 'theme', content: 'a' }]), 400, 'No theme package uploaded'],
    ['another field', formOf([other]), 400, 'No theme package uploaded'],
    [
      'no file chosen',
      formOf([{ ...part, name: '', content: '' }]),
      400,
      'No theme package uploaded',
    ],
    ['too large', formOf([{ ...part, name: 'a.txt', content: tooLarge }]), 413, 'File too large'],
    [
      'a large unasked file',
      formOf([part, { ...other, content: tooLarge }]),
      413,
      'File too large',
    ],
    ['at the limit', formOf([packagePart(MIB)]), 400, 'Failed to upload theme'],
    ['not a zip', formOf([{ ...part, name: 'theme.txt' }]), 400, 'Only ZIP files are allowed'],
    ['cut inside the file', formOf([part]).subarray(0, -50), 400, 'Invalid data'],
    ['cut inside a later file', formOf([part, other]).subarray(0, -50), 400, 'Invalid data'],
    ['cut inside a header', formOf([part]).subarray(0, 30), 400, 'Invalid data'],
    ['too many parts', formOf(Array(200).fill(other)), 400, 'Invalid data'],
    ['a long field', formOf([part, { field: 'a', content: MIB }]), 400, 'Invalid data'],
  ]) {
    const response = await postForm(site, body)
    t.strictSame([response.statusCode, response.json().error], [status, error], name)
  }
  t.equal((await postForm(site, formOf([part]), VISITOR)).statusCode, 401)
  t.equal((await site.post('/api/themes/upload', {})).json().error, 'No theme package uploaded')
  const headers = { 'content-type': 'multipart/form-data' }
  t.equal((await postForm(site, formOf([part]), { headers })).statusCode, 400, 'no boundary')
  t.strictSame(await footprintOf(site), NOTHING)
})

t.test('a bad package is refused with its cause, and leaves nothing', async (t) => {
  const noLayout = { 'templates/layout.html': undefined }
  const missingLayout = /^Invalid theme: missing required templates: layout.html$/
  const twoThemes = { ...inFolder('a/', themeFiles()), ...inFolder('b/', themeFiles()) }
  for (const [zip, message] of [
    [Buffer.from('Not a zip'), /zip file cannot be read/],
    [Buffer.alloc(0), /zip file cannot be read/],
    [GOOD.subarray(0, -30), /zip file cannot be read/],
    [withFiles({ 'theme.json': undefined }), /^Invalid theme package: theme.json not found$/],
    [zipOf(inFolder('a/b/', themeFiles())), /^Invalid theme package: theme.json not found$/],
    [withFiles(noLayout), /^Invalid theme package: templates directory not found$/],
    [withFiles({ ...noLayout, 'templates/': '' }), missingLayout],
    [withFiles({ ...noLayout, 'templates/post.html': '' }), missingLayout],
    [
      withFiles({ 'assets/css/style.css': undefined }),
      /^Invalid theme: missing assets.css.style.css$/,
    ],
    [zipOf(twoThemes), /several themes/],
    ...['../x', 'a/../../x', '..\\x', '/x', 'C:\\x', '__MACOSX/../../x'].map((name) => [
      withEntry({ name }),
      /leads out of the package/,
    ]),
    [withEntry({ name: 'assets/a', content: '../..', mode: 0o120777 }), /"assets\/a" is a link/],
    [withEntry({ name: 'templates/layout.html' }), /twice/],
    [withEntry({ name: './Theme.json' }), /twice/],
    [withEntry({ name: 'assets/css' }), /both a file and a folder/],
    [withEntry({ name: 'a\0b' }), /cannot be the name of a file/],
    [withEntry({ name: 'a'.repeat(256) }), /cannot be the name of a file/],
    [withEntry({ name: 'a', content: 'Text', checksum: 1 }), /"a" .*checksum/],
    [withEntry({ name: 'a', content: 'Text', checksum: 1, method: 0 }), /"a" .*checksum/],
    [withEntry({ name: 'a', content: Buffer.concat([MIB, MIB, MIB]), size: 9 }), /too many bytes/],
    [withEntry({ name: 'a', content: 'Text', size: 99 }), /not enough bytes/],
    [withEntry({ name: 'a', content: 'Text', size: 2, method: 0 }), /size mismatch/],
    [withEntry({ name: 'a', content: 'Text', data: Buffer.from([255, 255]) }), /"a" cannot be/],
    [withEntry({ name: 'a', content: 'Text', flags: 1 }), /password/],
    [withEntry({ name: 'a', content: 'Text', method: 14 }), /unsupported compression/],
    [withFiles({ a: MIB, b: MIB }), /limit of 2 MiB/],
    [withEntry(...many(8, (at) => `file${at}`)), /limit of 10 files/],
    [withEntry(...many(200, (at) => `folder${at}/`)), /limit of 10 files/],
  ]) {
    const response = await upload(site, zip)
    t.equal(response.statusCode, 400)
    t.match(response.json(), { error: 'Failed to upload theme', message }, String(message))
  }
  for (const json of ['{"title": }', '', '[]', '['.repeat(9999), '[}'.repeat(99_999), MIB + ' ']) {
    t.match((await upload(site, withFiles({ 'theme.json': json }))).json(), {
      error: 'Theme validation failed',
      validationErrors: [/^Failed to read or parse file: /],
    })
  }
  t.strictSame(await footprintOf(site), NOTHING)
})

t.test('a form with any byte changed or cut off is installed whole, or refused', async (t) => {
  const form = formOf([packagePart(GOOD), { field: 'note', content: 'Text' }])
  const layout = join(site.dir, 'content/themes/kestrel/templates/layout.html')
  const damage = fc.record({ at: fc.nat(form.length - 1), byte: fc.option(fc.nat(255)) })
  const property = fc.asyncProperty(damage, async ({ at, byte }) => {
    const body = byte === null ? form.subarray(0, at) : Buffer.from(form).fill(byte, at, at + 1)
    const { statusCode } = await postForm(site, body)
    if (statusCode !== 201) return statusCode === 400
    const stored = await readFile(layout, 'utf8')
    await site.delete('/api/themes/kestrel')
    return stored === themeFiles()['templates/layout.html']
  })
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 60 }))
  t.strictSame(await footprintOf(site), NOTHING)
})

t.test('a refusal gives every reason', async (t) => {
  const files = themeFiles({ version: '1', license: 'MIT' }, { 'assets/css/style.css': undefined })
  const body = (await upload(site, zipOf(files, [{ name: '../x' }]))).json()
  const validationErrors = checkManifest(JSON.parse(files['theme.json']))
  t.equal(validationErrors.length, 2)
  t.hasStrict(body, {
    validationErrors,
    message: `Theme validation failed: ${validationErrors.join(', ')}`,
  })
  t.strictSame(body.reasons.slice(2), [
    'Invalid theme package: "../x" leads out of the package',
    'Invalid theme: missing assets/css/style.css',
  ])
})

t.test('the theme is found in any fair package', async (t) => {
  const json = JSON.stringify(manifest())
  const part = packagePart(GOOD)
  const note = { field: 'note', content: 'Text' }
  const clutter = ['__MACOSX/k/theme.json', 'k/.DS_Store', 'k/.git/HEAD', 'k/node_modules/a.js']
  const backslashed = Object.entries(themeFiles()).map(([path, content]) => ({
    name: `k\\${path.replaceAll('/', '\\')}`,
    content,
  }))
  const zips = {
    'a wrapping folder, with clutter': zipOf(
      inFolder('k/', themeFiles()),
      [...clutter, 'k/Thumbs.db', 'README.txt'].map((name) => ({ name })),
    ),
    'read-only folders': withEntry(
      { name: 'assets/', mode: 0o40555 },
      { name: 'templates', mode: 0o40555 },
    ),
    backslashes: zipOf({}, backslashed),
    'a leading ./': zipOf(inFolder('./', themeFiles())),
    'a byte order mark': withFiles({ 'theme.json': `\ufeff${json}` }),
    'UTF-16': withFiles({ 'theme.json': Buffer.from(`\ufeff${json}`, 'utf16le') }),
  }
  for (const [name, parts] of [
    ...Object.entries(zips).map(([name, zip]) => [name, [packagePart(zip)]]),
    ['text before and after', [note, part, note]],
    ['unasked files', [{ ...note, name: 'a.txt', content: MIB }, part, packagePart('')]],
    ['a zip by its type', [{ ...part, name: 'blob', type: 'application/zip' }]],
    ['a zip by its name', [{ ...part, name: 'K.ZIP', type: 'application/octet-stream' }]],
  ]) {
    const response = await postForm(site, formOf(parts))
    t.equal(response.statusCode, 201, name)
    t.strictSame(response.json(), {
      success: true,
      data: { name: 'kestrel', path: 'content/themes/kestrel', info: manifest() },
      message: 'Theme "Kestrel" has been installed successfully',
    })
    const dir = join(site.dir, 'content/themes/kestrel')
    t.strictSame(await filesBelow(dir), FILES)
    t.ok((await stat(join(dir, 'assets'))).mode & 0o200)
    t.equal(site.app.themes.active().name, 'default')
    t.equal((await site.delete('/api/themes/kestrel')).statusCode, 200)
    t.strictSame(await footprintOf(site), NOTHING)
  }
})

t.test('a damaged package of the active theme leaves it as it is', async (t) => {
  await upload(site, GOOD)
  await site.post('/api/themes/switch/kestrel')
  const before = await footprintOf(site)
  const files = themeFiles({}, { 'templates/layout.html': 'New' })
  for (const [zip, message] of [
    [zipOf(files).subarray(0, -30), /cannot be read/],
    [zipOf(files, [{ name: 'last', content: 'Text', checksum: 1 }]), /checksum/],
    [zipOf({ ...files, 'assets/css/style.css': undefined }), /missing/],
  ]) {
    t.match((await upload(site, zip)).json(), { success: false, message })
    t.match((await site.visit('/')).body, '<p>Layout</p>')
  }
  t.strictSame(await footprintOf(site), before)
  await site.post('/api/themes/switch/default')
  await site.delete('/api/themes/kestrel')
})

t.test('simultaneous installs get different names, and none hides another theme', async (t) => {
  const zip = zipOf(themeFiles({ title: 'Default' }, { 'assets/cafe\u0301.txt': 'Open' }))
  const responses = await Promise.all([1, 2, 3].map(() => upload(site, zip)))
  const names = responses.map((response) => response.json().data.name).sort()
  t.strictSame(names, ['default_1', 'default_2', 'default_3'])
  for (const name of names) {
    t.equal(
      await readFile(join(site.dir, 'content/themes', name, 'assets/café.txt'), 'utf8'),
      'Open',
    )
    await site.delete(`/api/themes/${name}`)
  }
})

t.test('on a socket', async (t) => {
  await site.app.listen({ port: 0, host: '127.0.0.1' })
  const { authorization } = await site.headersFor('admin')
  function send(body, { length = body.length, connection }) {
    const socket = connect(site.app.server.address().port, '127.0.0.1')
    const head = [
      'POST /api/themes/upload HTTP/1.1',
      'Host: localhost',
      `Authorization: ${authorization}`,
      `Content-Type: ${FORM_TYPE}`,
      `Content-Length: ${length}`,
      `Connection: ${connection}`,
    ]
    socket.write(`${head.join('\r\n')}\r\n\r\n`)
    return new Promise((resolve) => socket.write(body, () => resolve(socket)))
  }
  const large = formOf([packagePart(Buffer.alloc(20 * 2 ** 20))])
  const REFUSAL = /^HTTP\/1.1 413 .*An upload may have at most 1 MiB/s

  t.match(await text(await send(large, { connection: 'close' })), REFUSAL, 'sent whole, then read')

  const stalled = await send(large, { length: 2 ** 30, connection: 'keep-alive' })
  t.match(String((await once(stalled, 'data'))[0]), REFUSAL, 'never finished')
  stalled.destroy()

  const dropped = await send(large.subarray(0, 9999), { length: 99_999, connection: 'close' })
  await becomes(t, async () => (await footprintOf(site)).incoming.length, 1)
  dropped.destroy()
  await becomes(t, () => footprintOf(site), NOTHING, 'dropped midway')
})

t.test('a host application may have its own multipart parser', async (t) => {
  const dir = await makeSiteFolder(t)
  const host = Fastify()
  t.teardown(() => host.close())
  const admin = { username: 'admin', password: PASSWORD }
  await host.register(multipart, {
    attachFieldsToBody: true,
    limits: { fileSize: 10, files: 0, fields: 0 },
  })
  await host.register(aerie, { dir, prefix: '/cms', env: {}, admin, argon2: { memoryKb: 64 } })
  const login = await host.inject({ method: 'POST', url: '/cms/api/auth/login', body: admin })
  const response = await host.inject({
    method: 'POST',
    url: '/cms/api/themes/upload',
    headers: { authorization: `Bearer ${login.json().data.token}`, 'content-type': FORM_TYPE },
    body: formOf([packagePart(GOOD), { field: 'note', content: 'Text' }]),
  })
  t.equal(response.statusCode, 201)
  t.equal((await host.inject('/cms/content/themes/kestrel/assets/css/style.css')).statusCode, 200)
})
