import t from 'tap'
import { Hooks } from '../../lib/hooks.js'
import { filesIn } from '../support/documents.js'
import { openSite } from '../support/site.js'

const files = filesIn('posts', { owls: {}, hawks: {} })
const openWith = (t, subscribe) =>
  openSite(t, { files, config: { plugins: [async (app) => void subscribe(app.hooks, app)] } })

t.test('callbacks run by priority, then in the order added', async (t) => {
  const hooks = new Hooks(console)
  const append = (letter) => async (text) => text + letter
  const removed = append('x')
  hooks.addFilter('f', append('b')).addFilter('f', removed).addFilter('f', append('c'))
  hooks.addFilter('f', append('a'), 1).removeFilter('f', removed)
  t.equal(await hooks.applyFilters('f', ''), 'abc')
})

t.test('actions hear of each change, in order', async (t) => {
  const heard = []
  const names = [
    'post_created',
    'post_updated',
    'pre_post_delete',
    'post_deleted',
    'settings_updated',
  ]
  names.push('pre_bulk_operation', 'bulk_delete_item', 'post_bulk_operation')
  const site = await openWith(t, (hooks) => {
    for (const name of names) hooks.addAction(name, (argument) => heard.push([name, argument]))
  })
  await site.post('/api/posts', { metadata: { title: 'New', slug: 'new' } })
  await site.put('/api/posts/owls', { content: 'Changed' })
  await site.delete('/api/posts/owls')
  await site.delete('/api/posts/gone')
  await site.post('/api/bulk/posts', { action: 'delete', ids: ['gone', 'hawks'] })
  await site.put('/api/settings', { mood: 'calm' })
  t.has(heard, [
    ['post_created', { slug: 'new', type: 'post' }],
    ['post_updated', { content: 'Changed' }],
    ['pre_post_delete', 'owls'],
    ['post_deleted', 'owls'],
    ['pre_post_delete', 'gone'],
    ['pre_bulk_operation', { contentType: 'posts', action: 'delete', ids: ['gone', 'hawks'] }],
    ['bulk_delete_item', { contentType: 'posts', id: 'hawks', result: true }],
    ['post_bulk_operation', { results: [{ success: false }, { success: true }] }],
    ['settings_updated', { mood: 'calm' }],
  ])
  t.equal(heard.length, 9)
})

t.test('an action that throws is logged and changes nothing', async (t) => {
  const site = await openWith(t, (hooks) =>
    hooks.addAction('post_updated', () => Promise.reject(new Error('Broken'))),
  )
  t.equal((await site.put('/api/posts/owls', { content: 'Changed' })).statusCode, 200)
  t.ok(site.log.some(({ hook }) => hook === 'post_updated'))
})

t.test('a write filter sees only valid drafts, and its result is judged again', async (t) => {
  const seen = []
  const site = await openWith(t, (hooks) =>
    hooks.addFilter('api_create_post', ({ metadata, content }) => {
      seen.push(metadata.title)
      if (metadata.title === 'Spam') throw new Error('No spam here')
      return { metadata: { ...metadata, slug: metadata.title }, content: `${content}!` }
    }),
  )
  const create = (title) =>
    site.post('/api/posts', { metadata: { title, slug: 'new' }, content: 'Hi' })
  t.equal((await create('')).statusCode, 400)
  t.has((await create('Spam')).json(), { success: false, error: 'No spam here' })
  t.has((await create('../out')).json(), { error: 'Invalid slug' })
  t.equal((await create('kites')).statusCode, 201)
  t.strictSame(seen, ['Spam', '../out', 'kites'])
  t.strictSame(await site.filesIn('posts'), ['hawks.md', 'kites.md', 'owls.md'])
  t.match(await site.read('posts/kites.md'), 'Hi!')
})

t.test('a filter may itself write', async (t) => {
  const site = await openWith(t, (hooks, app) =>
    hooks.addFilter('api_update_post', async (draft, id) => {
      await app.settings.update({ lastEdited: id })
      return draft
    }),
  )
  await site.put('/api/posts/owls', { content: 'Changed' })
  t.equal(site.app.settings.get().lastEdited, 'owls')
})

t.test('frontmatterOnly is the first filter of priority 10', async (t) => {
  const seen = []
  const note = (entries, request) => {
    seen.push([Object.keys(entries[0])[0], request.queryParams.get('mine')])
    return entries
  }
  const site = await openWith(t, (hooks) =>
    hooks.addFilter('api_posts', note).addFilter('api_posts', note, 9),
  )
  await site.get('/api/posts?frontmatterOnly=true&properties=slug&mine=yes')
  t.strictSame(seen, [
    ['frontmatter', 'yes'],
    ['slug', 'yes'],
  ])
})

t.test('a read filter cannot change what is stored', async (t) => {
  const site = await openWith(t, (hooks) =>
    hooks.addFilter('api_settings', (settings) => Object.assign(settings, { siteTitle: 'Shown' })),
  )
  t.equal((await site.get('/api/settings')).json().data.siteTitle, 'Shown')
  t.not(site.app.settings.get().siteTitle, 'Shown')
})
