// How long the largest documents that the limits allow hold up other requests. Each is saved,
// shown, restored and searched for an upload, while another thread keeps asking for a cached answer.
// After `npm run build`: node bench/stalls.js [shape…]. The site has a base path, which adds work.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { Worker } from 'node:worker_threads'
import { ADMIN, CLI, startServer } from '../scripts/start-server.js'
import { freePort } from '../test/support/free-port.js'
import { SHAPES } from './large-documents.js'

const TITLE = '# Large\n\n'
const REQUEST_BYTES = 5_230_000
const SETTLE_MS = 150

const READER = `
  const { url, slowest } = require('node:worker_threads').workerData
  const ask = async () => {
    const start = performance.now()
    await (await fetch(url)).arrayBuffer()
    slowest[0] = Math.max(slowest[0], performance.now() - start)
    setTimeout(ask, 5)
  }
  ask()`

async function uploadImage(site, token) {
  const body = new FormData()
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'
  body.set('file', new Blob([svg]), 'heron.svg')
  const request = { method: 'POST', body, headers: { authorization: `Bearer ${token}` } }
  return (await (await fetch(`${site}/api/media/upload`, request)).json()).data
}

/** The shapes that pass a limit of the renderer. */
const shownAsText = new Set()

async function measure(shape) {
  const dir = mkdtempSync(join(tmpdir(), 'aerie-stalls-'))
  execFileSync(process.execPath, [CLI, 'init', dir])
  const port = await freePort()
  const site = `http://127.0.0.1:${port}/site`
  const server = await startServer(dir, { port, env: { AERIE_PUBLIC_URL: site } })
  const login = { method: 'POST', body: new URLSearchParams(ADMIN) }
  const { token } = (await (await fetch(`${site}/api/auth/login`, login)).json()).data
  const slowest = new Int32Array(new SharedArrayBuffer(4))
  const workerData = { url: `${site}/api/content/site`, slowest }
  const reader = new Worker(READER, { eval: true, workerData })
  const stalls = {}

  async function time(step, work) {
    slowest[0] = 0
    const result = await work()
    await pause(SETTLE_MS)
    stalls[step] = slowest[0]
    return result
  }

  async function call(step, method, path, sent) {
    const headers = {
      ...(/^\/api\/(?!content)/.test(path) && { authorization: `Bearer ${token}` }),
      ...(sent && { 'content-type': 'application/json' }),
    }
    const request = { method, headers, body: sent && Buffer.from(JSON.stringify(sent)) }
    const [response, bytes] = await time(step, async () => {
      const response = await fetch(site + path, request)
      return [response, Buffer.from(await response.arrayBuffer())]
    })
    if (!response.ok) throw new Error(`${shape}, ${step}: ${bytes.subarray(0, 300)}`)
    if (bytes.includes('<pre class="markdown-source">')) shownAsText.add(shape)
    return response.headers.get('content-type').includes('json') && JSON.parse(bytes)
  }

  try {
    const upload = await uploadImage(site, token)
    const url = `/content/uploads${upload.url}`
    const [image, { head, body }] = [`![Heron](${url})`, SHAPES[shape](url)]
    const text = `---\nid: large\ntitle: Large\nstatus: published\n${head}---\n\n${TITLE}${image}\n\n${body}`
    writeFileSync(join(dir, 'large.md'), text)
    await pause(1000)
    await time('edit on disk', async () => {
      renameSync(join(dir, 'large.md'), join(dir, 'content/data/posts/large.md'))
      const listed = `${site}/api/content/posts?filter[slug]=large&fields=id`
      while ((await (await fetch(listed)).json()).data.length === 0) await pause(100)
      await pause(1000)
    })
    const post = '/api/posts/large'
    // Escaped for JSON, the line ends of some shapes would pass the limit of a request.
    const share = REQUEST_BYTES / Buffer.byteLength(JSON.stringify(body))
    const content = TITLE + body.slice(0, body.length * share).toWellFormed()
    const { data } = await call('read', 'GET', post)
    const metadata = { ...data, content: undefined, slug: 'copy' }
    await call('create', 'POST', '/api/posts', { metadata, content })
    await call('save a field', 'PUT', post, { metadata: { subtitle: 'Edited' } })
    await call('save the body', 'PUT', post, { content: `${content}x` })
    await call('page', 'GET', '/post/large')
    await call('home page', 'GET', '/')
    await call('feed', 'GET', '/rss.xml')
    await call('sitemap', 'GET', '/sitemap.xml')
    await call('page of tags', 'GET', '/tags')
    await call('content API', 'GET', '/api/content/posts/large')
    await call('public list', 'GET', '/api/content/posts?filter[slug]=large&body=html')
    await call('list', 'GET', '/api/posts?limit=1')
    await call('search', 'GET', '/api/content/search?q=heron')
    await call('problems', 'GET', '/api/problems')
    await call('pending edit', 'PUT', `${post}/pending`, { content: `${content}y` })
    const preview = await call('preview link', 'POST', `${post}/preview`, {})
    await call('preview', 'GET', `/post/large?preview=${preview.data.token}`)
    await call('publish', 'POST', `${post}/pending/publish`, {})
    await call('revision', 'GET', `${post}/revisions/1`)
    await call('restore', 'POST', `${post}/revisions/1/restore`, {})
    await call('bulk action', 'POST', '/api/bulk/posts', { action: 'publish', ids: ['large'] })
    await call('delete', 'DELETE', post)
    const trash = await call('trash', 'GET', '/api/trash')
    await call('undelete', 'POST', `/api/trash/${trash.data[0].id}/restore`, {})
    const media = `/api/media/${upload.id}`
    await call('uses of an upload', 'GET', `${media}/references`)
    await call('reword an upload', 'POST', `${media}/propagate-metadata`, { newAlt: 'Egret' })
    const cleaned = await call('clean up an upload', 'DELETE', `${media}?clean=true`)
    if (cleaned.referencesRemoved === 0) throw new Error(`${shape}: the upload was not in use`)
  } finally {
    await reader.terminate()
    await server.stop()
    rmSync(dir, { recursive: true })
  }
  return stalls
}

const shapes = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SHAPES)
const rows = {}
for (const shape of shapes) {
  for (const [step, ms] of Object.entries(await measure(shape))) (rows[step] ??= {})[shape] = ms
}
console.log('The slowest cached read during each step, in milliseconds:')
console.table(rows)
console.log('Shown as plain text:', [...shownAsText].join(', ') || 'none')
