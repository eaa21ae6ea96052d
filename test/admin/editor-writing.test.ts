import sharp from 'sharp'
import t from 'tap'
import { openBrowser, PHONE } from '../support/browser.js'
import { filesIn, markdown } from '../support/documents.js'
import { PASSWORD, writeDeep } from '../support/site.js'
import { editorIn, openEditor, paste, putsOf, stored } from './editor-support.js'
import { checkScreen, HTML_TITLE, openTab, serve } from './support.js'

const browser = await openBrowser(t)
const create = { width: 40, height: 30, channels: 3, background: 'teal' }
const IMAGE = { name: 'owl (1).png', bytes: [...(await sharp({ create }).png().toBuffer())] }

t.test('from the set-up link to a published post with an image', async (t) => {
  const site = await serve(t)
  const link = `/setup#${await site.app.firstAdmin.prepare()}`
  const editor = editorIn(await openTab(t, browser, site, link, { as: 'visitor' }))
  const { page } = editor
  await page.getByLabel('Username').fill('founder')
  await page.getByLabel('Password').fill(PASSWORD)
  await page.keyboard.press('Enter')
  await page.getByRole('link', { name: 'Users' }).waitFor()

  await editor.go('/new/posts')
  await editor.title.waitFor()
  await page.keyboard.type('Café owls\nThey hunt')
  await page.waitForURL(/\/admin\/posts\/\d+$/)
  await page.keyboard.press('ControlOrMeta+z')
  t.notMatch(await editor.text(), 'hunt', 'being created keeps the focus and the undo history')
  await page.keyboard.type('By ear.')
  await paste(editor, { file: IMAGE })
  await page.locator('.cm-content img[src]').waitFor()

  await editor.button('Publish…').click()
  await checkScreen(t, editor, 'the publish dialog')
  await editor.button('Publish now').click()
  await editor.says('Published.')
  await page.locator('button:focus', { hasText: 'Publish changes' }).waitFor()
  await checkScreen(t, editor, 'a published post')
  await page.goto('/post/cafe-owls')
  t.match(await page.locator('.prose').innerText(), 'By ear.')
  t.equal(
    await page.locator('.prose img').evaluate((i) => i.decode().then(() => i.naturalWidth)),
    40,
  )
})

t.test("a live post's edits wait, and touch only what was changed", async (t) => {
  const file = (title, body) =>
    `---\r\n# By hand\r\ntitle: ${title}\r\nid: owl\r\nstatus:   published\r\nmood: [calm,  dry]\r\n---\r\n\r\n${body}  \r\n\ttabbed\r\n`
  const site = await serve(t, { files: { 'posts/owls.md': file('Owsl', 'One') } })
  const editor = await openEditor(t, browser, site, '/posts/owl')
  const puts = putsOf(editor)
  await editor.title.fill('Owls of the north')
  await editor.shows('Changes waiting')
  t.strictSame(puts, [{ metadata: { title: 'Owls of the north', slug: 'owls' } }])
  t.equal(await site.read('posts/owls.md'), file('Owsl', 'One'), 'nothing is live yet')

  await editor.button('Discard').click()
  await editor.shows('Saved')
  t.equal(await editor.title.inputValue(), 'Owsl')
  t.equal((await site.get('/api/posts/owl/pending')).statusCode, 404)
  await editor.button('Undo').click()
  await editor.shows('Changes waiting')

  await editor.page.reload()
  await editor.content.press('ControlOrMeta+Home')
  await editor.page.keyboard.type('Number ')
  await editor.button('Review').click()
  await editor.page.locator('ins', { hasText: 'Number' }).waitFor()
  await checkScreen(t, editor, 'the changes that wait')
  await editor.page.keyboard.press('Escape')
  await editor.button('Publish changes').click()
  await editor.says('Changes published.')
  const written = (await site.read('posts/owls.md')).replace(/^updatedAt.*\r\n/m, '')
  t.equal(written.replaceAll('"', ''), file('Owls of the north', 'Number One'))
  t.match((await site.visit('/post/owls')).body, 'Owls of the north')
  t.equal((await site.get('/api/posts/owl/pending')).statusCode, 404)
})

t.test('a slug follows the title until publishing; scheduling and unpublishing', async (t) => {
  const site = await serve(t, { files: filesIn('posts', { kites: {} }) })
  await site.put('/api/settings', { timezone: 'Asia/Tokyo' })
  const { id } = (await site.post('/api/posts', { metadata: { title: 'A', slug: 'a' } })).json()
  const editor = await openEditor(t, browser, site, `/posts/${id}`)
  const { page } = editor
  async function retitle(title) {
    await editor.title.fill(title)
    await editor.save()
    await editor.shows('Saved')
    return (await stored(site, `posts/${id}`)).slug
  }
  t.equal(await retitle('Kites'), 'kites-2')

  await editor.button('Publish…').click()
  await page.getByRole('radio', { name: 'Later' }).check()
  await page.getByLabel('Goes live', { exact: true }).fill('2001-03-04')
  await editor.button('Schedule').click()
  await editor.says('still to come')
  await page.getByLabel('Goes live', { exact: true }).fill('2091-03-04')
  await page.getByLabel('Time of Goes live').fill('09:30')
  await editor.button('Schedule').click()
  await editor.says('Scheduled.')
  const { meta } = (await site.get(`/api/posts/${id}`)).json()
  t.match(meta, { state: 'scheduled', publishDate: '2091-03-04T00:30:00.000Z' })

  await editor.command('Reschedule')
  await page.getByRole('radio', { name: 'Now' }).check()
  await editor.button('Publish now').click()
  await editor.says('Published.')
  t.equal((await site.visit('/post/kites-2')).statusCode, 200)

  await editor.append('Waiting words')
  await editor.command('Unpublish')
  await editor.says('a draft again')
  await editor.shows('Saved')
  t.equal((await site.visit('/post/kites-2')).statusCode, 404)
  t.match(await stored(site, `posts/${id}`), { status: 'draft', content: 'Waiting words' })
  await page.reload()
  t.equal(await retitle('Red kites'), 'kites-2', 'an address that was public stays')
  t.strictSame(editor.problems, [])
})

t.test('formatting by keyboard, with no trap', async (t) => {
  const site = await serve(t)
  const editor = await openEditor(t, browser, site, '/new/posts')
  const { keyboard } = editor.page
  const press = async (...keys) => {
    for (const key of keys) await keyboard.press(key)
  }
  await editor.content.focus()
  await keyboard.type('Birds')
  await press('ControlOrMeta+Alt+2', 'Enter', 'ControlOrMeta+Shift+8', 'ControlOrMeta+b')
  await keyboard.type('owl')
  await press('ControlOrMeta+b', 'Enter')
  await keyboard.type('kite')
  await press(...Array(4).fill('Shift+ArrowLeft'))
  await paste(editor, { text: 'https://example.com/kite' })
  t.equal(await editor.text(), '## Birds\n- **owl**\n- [kite](https://example.com/kite)')
  await editor.says('3 words')
  await editor.append('\n\n```js\n1\n```\n\n> `1`')
  await checkScreen(t, editor, 'styled Markdown')
  await press('Shift+Tab')
  t.ok(await editor.page.evaluate('document.activeElement.closest("[role=toolbar]") !== null'))
  await press('Tab', 'Tab')
  t.notOk(await editor.content.evaluate((element) => element === document.activeElement))
})

t.test('unfinished work is kept without a complaint, until it is to be published', async (t) => {
  const site = await serve(t, { files: filesIn('notes', { taken: { stars: 1 } }) })
  const declaration = 'singular: Note\nfields:\n  stars: { type: number, required: true }\n'
  await site.restart(() => writeDeep(`${site.dir}/content/collections/notes.yml`, declaration))
  site.origin = await site.app.listen({ port: 0, host: '127.0.0.1' })
  const editor = await openEditor(t, browser, site, '/new/notes', { viewport: PHONE })
  const { page } = editor
  await editor.append('Words first')
  await editor.shows('Kept in this browser')
  await page.reload()
  await editor.says('were restored from this browser')
  await editor.title.fill('Fresh')
  t.equal(await page.locator('[aria-invalid]').count(), 0)
  t.equal(await editor.button('Preview').count(), 0, 'a note has no page')

  await editor.button('Publish…').click()
  await page.locator('[aria-invalid]:focus').fill('4')
  await editor.shows('Saved')
  t.match(await site.read('notes/fresh.md'), /stars: 4[^]*Words first/)

  await editor.button('Details').click()
  await page.getByLabel('Slug').fill('taken')
  await checkScreen(t, editor, 'the details on a phone')
  await editor.button('Close').click()
  await editor.append(', then more')
  await editor.shows('Changes kept')
  const id = page.url().split('/').at(-1)
  t.match(await stored(site, `collections/notes/${id}/pending`), { content: /then more/ })
  await editor.button('Publish…').click()
  await page.locator('[aria-invalid]:focus').fill('free')
  await editor.button('Close').click()
  await editor.shows('Saved')
  t.match(await site.read('notes/free.md'), 'Words first, then more')
  t.strictSame(editor.problems, [])
})

t.test('below a sub-path: a child page, its preview, and a title that is HTML', async (t) => {
  const parent = markdown({ title: 'Guide', status: 'published', pageType: 'custom' })
  const config = { publicUrl: 'https://example.com/blog' }
  const site = await serve(t, { config, files: { 'custom/guide.md': parent } })
  const editor = await openEditor(t, browser, site, '/new/pages?parent=guide')
  const { page } = editor
  await editor.button('Preview').click()
  await editor.says('Nothing to preview yet')
  await editor.append('A line.\n\n'.repeat(80))
  await paste(editor, { file: IMAGE })
  await page.locator('.cm-content img[src^="/blog/"]').waitFor()
  await editor.title.fill(HTML_TITLE)
  const preview = page.frameLocator('iframe:not([data-loading])')
  await preview.getByRole('heading', { name: HTML_TITLE }).waitFor()
  t.match(page.url(), /\/blog\/admin\/pages\/\d+$/)
  t.match(await page.locator('iframe').first().getAttribute('src'), /^\/blog\/guide\/img-/)

  const root = preview.locator('html')
  t.equal(await root.evaluate(() => origin), 'null', 'the theme cannot act as the user')
  t.equal(await root.evaluate(() => typeof initializeSearch), 'function', 'its modules run')
  await page.waitForFunction('!document.querySelector("[aria-busy=true]")')
  await root.evaluate(() => scrollTo({ top: 900, behavior: 'instant' }))
  await editor.append('The end.')
  await preview.getByText('The end.').last().waitFor({ state: 'attached' })
  t.equal(await root.evaluate(() => scrollY), 900)
  await checkScreen(t, editor, 'the preview')

  await editor.command('Move to the trash')
  await editor.says(`“${HTML_TITLE}” is in the trash.`)
  await editor.button('Undo').click()
  t.equal(await editor.title.inputValue(), HTML_TITLE)
  await editor.command('Duplicate')
  await editor.says('editing the copy')
  await page.getByRole('heading', { name: `${HTML_TITLE} (copy)` }).waitFor()
  t.strictSame(editor.problems, [])
})
