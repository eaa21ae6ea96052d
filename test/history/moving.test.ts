import t from 'tap'
import { filesIn } from '../support/documents.js'
import { openSite } from '../support/site.js'
import { trashOf } from './support.js'

const moveTo = (site, path, slug) => site.put(`/api/${path}`, { metadata: { slug } })
const leadsTo = async (site, path) => (await site.visit(path)).headers.location

t.test('an address leads to the last document that had it, whichever is edited', async (t) => {
  const site = await openSite(t, { files: filesIn('posts', { a: { aliases: ['/old'] }, z: {} }) })
  await moveTo(site, 'posts/a', 'b')
  await moveTo(site, 'posts/z', 'a')
  await moveTo(site, 'posts/z', 'c')
  await site.put('/api/posts/a', { content: 'A typo mended.' })
  t.equal(await leadsTo(site, '/post/a'), '/post/c')
  t.equal(await leadsTo(site, '/api/content/posts/a'), '/api/content/posts/c')
  t.equal(await leadsTo(site, '/old'), '/post/b')
})

t.test('a slug written by hand redirects, whatever it holds', async (t) => {
  const slugs = { a: 'why?', b: 'c#', c: '100%25' }
  const files = Object.fromEntries(Object.entries(slugs).map(([id, slug]) => [id, { slug }]))
  const site = await openSite(t, { files: filesIn('posts', files) })
  for (const [id, slug] of Object.entries(slugs)) {
    await moveTo(site, `posts/${id}`, id)
    t.equal(await leadsTo(site, `/post/${encodeURIComponent(slug)}`), `/post/${id}`)
  }
})

t.test('a page from the trash follows a renamed parent, and tells of a missing one', async (t) => {
  const below = { parentPage: 'guide' }
  const site = await openSite(t, { files: filesIn('custom', { guide: {}, a: below, b: below }) })
  const restore = async (id) => {
    const item = (await trashOf(site)).find(({ itemId }) => itemId === id)
    return (await site.post(`/api/trash/${item.id}/restore`)).json().data.note
  }
  for (const id of ['a', 'b']) await site.delete(`/api/pages/${id}`)
  await moveTo(site, 'pages/guide', 'handbook')
  t.match(await restore('a'), 'back below "handbook"')
  t.equal((await site.visit('/handbook/a')).statusCode, 200)

  await site.delete('/api/pages/guide')
  t.match(await restore('b'), 'no address')
})
