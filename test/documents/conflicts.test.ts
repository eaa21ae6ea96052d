import { renameSync, writeFileSync } from 'node:fs'
import t from 'tap'
import { filesIn, markdown } from '../support/documents.js'
import { openSite } from '../support/site.js'

async function openOwls(t) {
  const site = await openSite(t, { files: filesIn('posts', { owls: {} }) })
  const { etag } = (await site.get('/api/posts/owls')).headers
  return { site, etag, since: { headers: { 'if-match': etag } } }
}

t.test('of two saves from one version, the second is refused', async (t) => {
  const { site, etag, since } = await openOwls(t)
  const [first, second] = await Promise.all(
    ['First', 'Second'].map((content) => site.put('/api/posts/owls', { content }, since)),
  )
  t.equal(first.statusCode, 200)
  t.not(first.headers.etag, etag)
  t.equal(second.statusCode, 412)
  t.has(second.json(), { success: false, code: 'AERIE_CONFLICT', data: { content: 'First' } })
  t.equal(second.headers.etag, first.headers.etag)
  t.equal((await site.delete('/api/posts/owls', since)).statusCode, 412)
  t.match(await site.read('posts/owls.md'), 'First')
})

t.test('an edit on disk is a conflict even before the watcher has seen it', async (t) => {
  const { site, since } = await openOwls(t)
  const edited = markdown({ title: 'owls', id: 'owls' }, 'By hand')
  writeFileSync(site.pathOf('posts/owls.md'), edited)
  const response = await site.put('/api/posts/owls', { content: 'Mine' }, since)
  t.has(response.json(), { code: 'AERIE_CONFLICT', data: { content: 'By hand' } })
  t.equal(await site.read('posts/owls.md'), edited)
})

t.test('without If-Match a save builds on the file as it is now', async (t) => {
  const { site } = await openOwls(t)
  writeFileSync(site.pathOf('posts/owls.md'), markdown({ title: 'owls', id: 'owls' }, 'By hand'))
  renameSync(site.pathOf('posts/owls.md'), site.pathOf('posts/moved.md'))
  const response = await site.put('/api/posts/owls', { metadata: { mood: 'calm' } })
  t.has(response.json().data, { content: 'By hand', mood: 'calm' })
  t.strictSame(await site.filesIn('posts'), ['moved.md'])
})

t.test('If-Match may be a list, weak, or a star', async (t) => {
  const { site, etag } = await openOwls(t)
  for (const header of [`"other", ${etag}`, `W/${etag}`, '*']) {
    const response = await site.put('/api/posts/owls', {}, { headers: { 'if-match': header } })
    t.equal(response.statusCode, 200, header)
  }
})

t.test('the editor of a file that has become unreadable is told why', async (t) => {
  const { site, since } = await openOwls(t)
  writeFileSync(
    site.pathOf('posts/owls.md'),
    '---\n<<<<<<< HEAD\na: 1\n=======\n>>>>>>> other\n---',
  )
  const message = /^content\/data\/posts\/owls.md cannot be read.*conflict/
  t.match((await site.put('/api/posts/owls', {}, since)).json(), {
    code: 'AERIE_CONFLICT',
    message,
  })
  t.match((await site.get('/api/posts/owls')).json(), { error: 'Post not found', message })
})
