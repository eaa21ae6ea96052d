import { rm } from 'node:fs/promises'
import { sql } from 'kysely'
import t from 'tap'
import { openBrowser } from '../support/browser.js'
import { filesIn } from '../support/documents.js'
import { PASSWORD } from '../support/site.js'
import { openEditor, stored } from './editor-support.js'
import { checkScreen, serve } from './support.js'

const browser = await openBrowser(t)
const ROUTE = '/api/collections/posts/owl'
const SAVES = (url) => url.pathname === ROUTE

async function start(t, fields = {}) {
  const files = filesIn('posts', { owl: { status: 'draft', body: 'One.\n\nTwo.', ...fields } })
  const site = await serve(t, { files })
  const open = () => openEditor(t, browser, site, '/posts/owl')
  return { site, open, editor: await open(), owl: () => stored(site, 'posts/owl') }
}

async function appendAndSave(editor, text, status?) {
  await editor.append(text)
  await editor.save()
  if (status) await editor.shows(status)
}

t.test('two tabs merge different fields, and are asked about the same one', async (t) => {
  const { editor: one, open, owl } = await start(t)
  const other = await open()
  await other.title.fill('Owls')
  await other.shows('Saved')
  await appendAndSave(one, ' Mine.', 'Saved')
  t.match(await owl(), { title: 'Owls', slug: 'owl', content: 'One.\n\nTwo. Mine.' })
  t.equal(await one.title.inputValue(), 'Owls')

  await appendAndSave(other, ' Other.')
  await other.page.locator('mark', { hasText: 'Mine' }).waitFor()
  await checkScreen(t, other, 'both versions', [`412: ${ROUTE}`])
  await other.button('Keep theirs').click()
  await other.shows('Saved')
  t.equal(await other.text(), 'One.\n\nTwo. Mine.')

  await other.button('History').click()
  await other.page.getByRole('option', { name: 'My side of a conflict' }).click()
  await other.page.locator('ins', { hasText: 'Other' }).waitFor()
  await other.button('Restore this version').click()
  await other.says('Restored.')
  t.equal((await owl()).content, 'One.\n\nTwo. Other.', 'the side that lost can come back')
})

t.test('pending edits in conflict are combined, and a stale one is merged', async (t) => {
  const { site, editor, owl } = await start(t, { status: 'published' })
  await site.put('/api/posts/owl/pending', { content: 'One, theirs.\n\nTwo.' })
  await appendAndSave(editor, ' Mine.')
  await editor.button('Combine…').click()
  await checkScreen(t, editor, 'combining', [`409: ${ROUTE}/pending`])
  await editor.button('Keep this combination').click()
  await editor.shows('Changes waiting')
  const combined = 'One, theirs.\n\nTwo. Mine.'
  t.equal((await stored(site, 'posts/owl/pending')).content, combined)

  await site.put('/api/posts/owl', { metadata: { subtitle: 'Meanwhile' } })
  await editor.page.reload()
  t.equal(await editor.text(), combined)
  await site.put('/api/posts/owl', { content: 'Rewritten.' })
  await editor.page.reload()
  await editor.button('Keep mine').click()
  await editor.shows('Changes waiting')
  t.equal((await owl()).content, 'Rewritten.', 'choosing publishes nothing')
  await editor.button('Publish changes').click()
  await editor.says('Changes published.')
  t.match(await owl(), { subtitle: 'Meanwhile', content: combined })
  t.strictSame(editor.problems, [])
})

t.test(
  'a draft that is published elsewhere takes no more autosaves, and keeps its slug',
  async (t) => {
    const { site, editor } = await start(t)
    const { id } = (await site.post('/api/posts', { metadata: { title: 'A', slug: 'a' } })).json()
    await editor.go(`/posts/${id}`)
    await editor.title.waitFor()
    await site.put(`/api/posts/${id}`, { metadata: { status: 'published' } })
    await editor.title.fill('B')
    await editor.shows('Changes waiting')
    t.match(await stored(site, `posts/${id}`), { title: 'A' })
    t.strictSame((await stored(site, `posts/${id}/pending`)).metadata, { title: 'B', slug: 'a' })
  },
)

t.test('a session that ends is renewed over the text, and leaving saves', async (t) => {
  const { editor, owl } = await start(t)
  const { page } = editor
  await page.request.post('/api/auth/logout', { data: {} })
  await appendAndSave(editor, ' Late.')
  await page.getByLabel('Password').fill(PASSWORD)
  await page.keyboard.press('Enter')
  await editor.shows('Saved')
  t.match((await owl()).content, 'Two. Late.')

  await editor.append(' Last.')
  await page.getByRole('link', { name: 'Posts' }).click()
  await page.getByRole('heading', { name: 'Posts' }).waitFor()
  await page.goBack()
  t.match(await editor.text(), 'Late. Last.')
  t.match((await owl()).content, 'Late. Last.')
})

t.test('a revision is restored to a draft, and waits on a live post', async (t) => {
  const { site, editor, owl } = await start(t)
  async function restoreFirst() {
    await editor.button('History').click()
    await editor.page.getByRole('listbox').getByRole('option').last().click()
    await editor.page.locator('del', { hasText: 'Three' }).waitFor()
    await checkScreen(t, editor, 'the history')
    await editor.button('Restore this version').click()
    await editor.says('Restored.')
  }
  await appendAndSave(editor, ' Three.', 'Saved')
  await restoreFirst()
  t.strictSame([await editor.text(), (await owl()).content], ['One.\n\nTwo.', 'One.\n\nTwo.'])

  await site.put('/api/posts/owl', { metadata: { status: 'published' }, content: 'One. Three.' })
  await editor.page.reload()
  await restoreFirst()
  t.match(await owl(), { status: 'published', content: 'One. Three.' })
  t.strictSame((await stored(site, 'posts/owl/pending')).content, 'One.\n\nTwo.')
})

t.test('text outlives being offline, a reload and a lost answer', async (t) => {
  const { site, editor, owl } = await start(t)
  const { page } = editor
  await page.context().setOffline(true)
  await appendAndSave(editor, ' A.', 'Kept in this browser')
  await page.context().setOffline(false)
  await editor.shows('Saved')
  t.match((await owl()).content, 'Two. A.')

  let isDown = false
  await page.route(SAVES, (route) =>
    isDown && route.request().method() === 'PUT' ? route.abort() : route.fallback(),
  )
  async function loseThenReload(text, meanwhile?) {
    isDown = true
    await appendAndSave(editor, text, 'Kept in this browser')
    await page.goto('about:blank')
    await meanwhile?.()
    isDown = false
    await editor.go('/posts/owl')
  }
  await loseThenReload(' B.')
  await editor.says(/made just now, were restored.*has not changed since/)
  await editor.shows('Saved')
  t.match((await owl()).content, 'A. B.')

  await loseThenReload(' C.', () => site.put('/api/posts/owl', { content: 'Theirs.' }))
  await editor.says('The post has changed since')
  t.equal(await editor.text(), 'Theirs.')
  await editor.button('Compare').click()
  editor.problems.length = 0
  await checkScreen(t, editor, 'what this browser had kept')
  await editor.button('Restore them').click()
  await editor.shows('Saved')
  t.match((await owl()).content, 'A. B. C.')

  await page.route(SAVES, (route) => route.fetch().then(() => route.abort()), { times: 1 })
  await appendAndSave(editor, ' D.', 'Kept in this browser')
  await appendAndSave(editor, ' E.', 'Saved')
  t.match((await owl()).content, 'C. D. E.', 'it is in no conflict with itself')
})

t.test('a server that cannot store says why, and the text waits for it', async (t) => {
  const { site, editor } = await start(t, { status: 'published' })
  const setReadOnly = (value) => sql.raw(`pragma query_only = ${value}`).execute(site.app.database)
  await setReadOnly(true)
  const refused = editor.page.waitForResponse((response) => response.status() >= 500)
  await appendAndSave(editor, ' A.', 'Kept in this browser')
  const { error } = await (await refused).json()
  t.match(error, 'read-only')
  await editor.says(error)

  const away = { error: 'The database does not answer. Try again shortly.' }
  await editor.page.route('**/pending?*', (route) => route.fulfill({ status: 503, json: away }))
  await appendAndSave(editor, ' B.')
  await editor.says(away.error)

  await editor.page.unroute('**/pending?*')
  await setReadOnly(false)
  await editor.save()
  await editor.shows('Changes waiting')
  t.equal((await stored(site, 'posts/owl/pending')).content, 'One.\n\nTwo. A. B.')
})

t.test('a creation whose answer is lost makes one post', async (t) => {
  const site = await serve(t)
  const editor = await openEditor(t, browser, site, '/new/posts')
  const lose = (route) => route.fetch().then(() => route.abort())
  await editor.page.route('**/api/collections/posts', lose, { times: 1 })
  await editor.title.fill('Once')
  await editor.save()
  await editor.shows('Kept in this browser')
  await appendAndSave(editor, 'Only.', 'Saved')
  t.strictSame(await site.filesIn('posts'), ['once.md'])
  t.match(await site.read('posts/once.md'), 'Only.')
})

t.test('a file that is deleted or broken meanwhile costs no words', async (t) => {
  const { site, editor, owl } = await start(t)
  await appendAndSave(editor, ' First.', 'Saved')
  await site.write('posts/owl.md', '---\ntitle: [broken\nid: owl\n<<<<<<< HEAD\n')
  await appendAndSave(editor, ' Kept.')
  await editor.says('cannot be read')
  await editor.button('Restore its last readable version').click()
  await editor.shows('Saved')
  t.match((await owl()).content, 'First. Kept.')

  await rm(site.pathOf('posts/owl.md'))
  await appendAndSave(editor, ' Too.')
  await editor.says('was deleted meanwhile')
  editor.problems.length = 0
  await checkScreen(t, editor, 'a deleted post')
  await editor.page.reload()
  await editor.says('This post is in the trash')
  await checkScreen(t, editor, 'opening a deleted post', [`404: ${ROUTE}`])
  await editor.button('Save as a new draft').click()
  await editor.shows('Saved')
  t.match(await site.read('posts/owl.md'), 'First. Kept. Too.')
})
