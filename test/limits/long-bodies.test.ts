// A long text is stored, read and sent in pieces. No cut may show.
import { stat } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { openSite } from '../support/site.js'

/** Its odd length lets a cut fall inside each kind of character. */
const LINE = 'Owls 🦉 "hunt" \\ at\0night — é\tso.\n\n'
const content = `${LINE.repeat(40_000)}Nightjar`

const stamp = async (app) =>
  app.addHook('preSerialization', async (_request, _reply, answer) =>
    answer.data?.content ? { ...answer, data: { ...answer.data, stamped: true } } : answer,
  )
stamp[Symbol.for('skip-override')] = true

const site = await openSite(t, { config: { plugins: [stamp] } })
const publish = async (slug, content) => {
  const metadata = { title: slug, slug, status: 'published' }
  return (await site.post('/api/posts', { metadata, content })).json().id
}
const data = async (path) => (await site.get(`/api${path}`)).json().data
const found = async (word) => (await data(`/content/search?q=${word}`)).map(({ slug }) => slug)
const post = `/posts/${await publish('long', content)}`

t.test('a long body comes back whole by every way', async (t) => {
  await site.put(`/api${post}/pending`, { content: `${content}!` })
  const revision = await data(`${post}/revisions/1`)
  const texts = {
    file: (await site.read('posts/long.md')).trimEnd().slice(-content.length),
    read: (await data(post)).content,
    listed: (await data('/posts'))[0].content,
    public: (await data('/content/posts/long?body=markdown')).content,
    revision: revision.content,
    "revision's file": revision.text.trimEnd().slice(-content.length),
    pending: (await data(`${post}/pending`)).content.slice(0, -1),
    conflict: (await site.put(`/api${post}`, {}, { headers: { 'if-match': '"old"' } })).json().data
      .content,
  }
  for (const [way, text] of Object.entries(texts)) t.ok(text === content, way)
  t.equal((await data(post)).stamped, true, "a plugin's hook has its say")
})

t.test('its last word is found, until an edit takes it away', async (t) => {
  t.strictSame(await found('nightjar'), ['long'])
  await site.put(`/api${post}`, { content: content.replace('Nightjar', 'Curlew') })
  t.strictSame([await found('nightjar'), await found('curlew')], [[], ['long']])
})

t.test("saving it again and again does not let the index's log grow", async (t) => {
  const logSize = async () => (await stat(join(site.dir, '.aerie/cache/index.db-wal'))).size
  for (let save = 0; save < 14; save++) await site.put(`/api${post}`, { content: content + save })
  t.ok((await logSize()) < 20 * 2 ** 20, `${await logSize()} bytes`)
})

t.test('lists and the feed show only its start', async (t) => {
  for (const path of ['/', '/rss.xml']) {
    const { body } = await site.visit(path)
    t.match(body, 'Owls 🦉', path)
    t.ok(body.length < 100_000, 'and not all of it')
  }
})

t.test('a check of links says where it stopped', async (t) => {
  await publish('links', '[a](/gone)\n\n'.repeat(5002))
  const { problems } = (await site.get('/api/problems?file=content/data/posts/links.md')).json()
  t.equal(problems.length, 5001)
  t.match(problems.at(-1), { message: 'Only the first 5000 links', line: problems.at(-2).line + 2 })
})

t.test('a long request that is not JSON is refused', async (t) => {
  const headers = { 'content-type': 'application/json' }
  for (const end of ['', ',"__proto__":{}}']) {
    const body = `{"content":"${'a'.repeat(400_000)}"${end}`
    t.equal((await site.put(`/api${post}`, body, { headers })).statusCode, 400)
  }
})
