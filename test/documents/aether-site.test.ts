import { readdir, readFile, stat } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { pick, slugsOf } from '../support/documents.js'
import { FIXTURES, makeSiteFolder, openSite, VISITOR } from '../support/site.js'

const expected = JSON.parse(await readFile(join(FIXTURES, 'aether-site/expected.json'), 'utf8'))

async function snapshot(dir) {
  const names = (await readdir(join(dir, 'content'), { recursive: true })).sort()
  const describe = async (name) => `${name} ${(await stat(join(dir, 'content', name))).mtimeMs}`
  return Promise.all(names.map(describe))
}

t.test('a site written by Aether is served as it is', async (t) => {
  const dir = await makeSiteFolder(t, { copy: 'aether-site' })
  const before = await snapshot(dir)
  const site = await openSite(t, { dir })

  t.equal(expected.documents.length, 51)
  for (const { file, type, id, metadata, content } of expected.documents) {
    const { data } = (await site.get(`/api/${type}s/${id}`)).json()
    const wanted = { ...metadata, id, type, content }
    t.strictSame(pick(data, Object.keys(wanted)), wanted, file)

    const saved = await site.put(`/api/${type}s/${id}`, { metadata: data, content: data.content })
    t.equal(saved.json().data.updatedAt, data.updatedAt, `${file} is not changed by saving it back`)
  }

  for (const username of ['admin', 'editor']) {
    const password = `fixture-${username}-pass`
    const response = await site.post('/api/auth/login', { username, password }, VISITOR)
    t.has(
      response.json().data.user,
      expected.users.find((user) => user.username === username),
    )
  }

  t.strictSame((await site.get('/api/settings')).json().data, expected.settings)
  t.has((await site.get('/api/menu')).json().data, expected.menu)
  t.strictSame((await site.get('/api/problems')).json().problems, [])
  t.strictSame(await slugsOf(site, 'search?q=zugunruhe'), [], 'a word of a draft is not found')
  t.strictSame(await snapshot(dir), before, 'no file has changed')
})

t.test('a document that Aether hid for having no status stays hidden', async (t) => {
  const files = { 'posts/note.md': '# A note' }
  const site = await openSite(t, { copy: 'aether-site', files })
  t.equal((await site.visit('/api/content/posts/note')).statusCode, 404)
  t.equal(JSON.parse(await site.read('settings.json')).defaultStatus, 'draft')

  await site.put('/api/settings', { defaultStatus: null })
  await site.restart()
  t.equal((await site.visit('/api/content/posts/note')).statusCode, 200, 'it is set only once')
})

t.test('the debris of a bulk action goes with the next real save', async (t) => {
  const site = await openSite(t, { copy: 'aether-site' })
  await site.put('/api/posts/1797725926154', { metadata: { subtitle: 'Now' } })
  t.notMatch(await site.read('posts/odd-bulk-published.md'), 'relatedPostsData')
})
