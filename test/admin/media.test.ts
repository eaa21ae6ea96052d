import { join } from 'node:path'
import t from 'tap'
import { png } from '../media/pictures.js'
import { filesBelow } from '../media/support.js'
import { openBrowser } from '../support/browser.js'
import { filesIn } from '../support/documents.js'
import { becomes } from '../support/eventually.js'
import { makeSiteFolder, writeDeep } from '../support/site.js'
import { checkScreen, HTML_TITLE, openTab, serve } from './support.js'

const browser = await openBrowser(t)
const picture = await png(40, 30)
const chosen = (name, buffer = picture) => ({ name, mimeType: 'image/png', buffer })
const button = (within, name) => within.getByRole('button', { name, exact: true })
const tile = (page, name) => page.getByRole('row', { name })
const storedIn = async ({ dir }) =>
  (await filesBelow(join(dir, 'content/uploads'))).filter((path) => !path.endsWith('.json'))

/** `images` are copied into the library, by their names. */
async function serveWith(t, images, options) {
  const dir = await makeSiteFolder(t, options)
  for (const name of images) await writeDeep(join(dir, 'content/uploads/images', name), picture)
  return serve(t, { ...options, dir })
}

t.test('uploads go three at a time, and can be refused, cancelled and retried', async (t) => {
  const site = await serve(t)
  const tab = await openTab(t, browser, site, '/media', { as: 'editor' })
  const { page } = tab
  await page.getByText('No images yet').waitFor()

  const held = []
  await page.route('**/api/media/upload', (route) => void held.push(route))
  const marked = '<img src=x onerror=alert(1)>.png'
  const files = [chosen('one.png'), chosen('fake.png', Buffer.from('text')), chosen(marked)]
  await page.locator('[type=file]').setInputFiles([...files, chosen('late.png')])
  await becomes(t, () => held.length, 3)
  t.equal(await page.getByRole('progressbar').count(), 3)
  await button(page, 'Cancel late.png').click()
  for (const route of held) await route.continue()
  await page.getByText('2 files uploaded, 1 failed, 1 cancelled').waitFor()
  await page.unrouteAll()
  await page.getByText('The name ends in .png, but the bytes are damaged').waitFor()
  await tile(page, marked).waitFor()
  t.equal((await storedIn(site)).length, 2)
  await checkScreen(t, tab, 'after uploading', ['415: /api/media/upload'])

  await button(page, 'Retry late.png').click()
  await tile(page, 'late.png').waitFor()
  t.match(await page.getByRole('row').first().innerText(), 'late.png', 'the newest is first')

  const dataTransfer = await page.evaluateHandle(`{
    const dragged = new DataTransfer()
    dragged.items.add(new File(['a,b'], 'counts.csv'))
    dragged
  }`)
  await page.dispatchEvent('nav', 'dragenter', { dataTransfer })
  await page.getByText('Drop to upload').waitFor()
  await page.dispatchEvent('nav', 'drop', { dataTransfer })
  await tile(page, 'counts.csv').waitFor()
  t.match(page.url(), 'type=document', 'a drop anywhere uploads, and shows where the file went')
})

t.test('a file shows its uses, rewords them, and is cleaned out of them', async (t) => {
  const featuredImage = { url: '/images/ridge.png', alt: 'Old', caption: 'Its own' }
  const files = {
    ...filesIn('posts', { owl: { title: HTML_TITLE, featuredImage } }),
    ...filesIn('pages', { about: { body: '![Old](/content/uploads/images/ridge.png)' } }),
  }
  const site = await serveWith(t, ['ridge.png', 'other.png'], { files })
  const texts = () => Promise.all(Object.keys(files).map(site.read))
  const tab = await openTab(t, browser, site, '/media')
  const { page } = tab
  await page.getByRole('searchbox').fill('ridge')
  await tile(page, 'other.png').waitFor({ state: 'detached' })
  await tile(page, 'ridge.png').locator('label').click()
  await page.getByText('1 selected', { exact: true }).waitFor()
  await button(page, 'Clear the selection').click()
  await tile(page, 'ridge.png').click()
  await page.reload()
  const post = page.getByRole('link', { name: HTML_TITLE })
  t.equal(await post.getAttribute('href'), '/admin/posts/owl', 'the open file survives a reload')
  t.match(page.url(), 'search=ridge')

  const before = await texts()
  await page.getByLabel('Alt text').fill('A [steep] ridge')
  await page.keyboard.press('Enter')
  await button(page, 'Saved').waitFor()
  t.strictSame(await texts(), before, 'saving changes no document')
  await button(page, 'Update everywhere').click()
  await button(
    page.getByRole('dialog', { name: 'Update 2 documents?' }),
    'Update everywhere',
  ).click()
  await page.getByText('Updated 2 documents').waitFor()
  t.match(await texts(), [/A \[steep\] ridge[^]*Its own/, '![A \\[steep\\] ridge]('])
  await checkScreen(t, tab, 'details')

  await button(page, 'Delete').click()
  const warning = page.getByRole('dialog', { name: 'Delete “ridge.png”?' })
  await warning.getByLabel('Clean up 2 documents').check()
  t.same((await warning.getByRole('link').allInnerTexts()).sort(), [HTML_TITLE, 'about'])
  await checkScreen(t, tab, 'warning')
  await button(warning, 'Delete and clean up').click()
  await page.getByText('No images match').waitFor()
  t.notMatch((await texts()).join(), 'ridge.png')
  t.strictSame(await storedIn(site), ['images/other.png'])
  t.strictSame(tab.problems, [])
})

t.test('the keyboard describes, deletes and restores odd files under a sub-path', async (t) => {
  const names = ['a #1 (50%25).png', 'b.png', 'c.png']
  const site = await serveWith(t, names, { config: { publicUrl: 'http://127.0.0.1/blog' } })
  const tab = await openTab(t, browser, site, '/media?sort=filename')
  const { page } = tab
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key)
  }
  await tile(page, names[0]).press('Enter')
  await page.getByText('![](/content/uploads/images/a%20%231%20%2850%2525%29.png)').waitFor()
  await page.locator('figure img').evaluate((image) => image.decode())
  await page.getByLabel('Caption').fill('Typed and left')
  await page.route('**/api/media/*', (route) => route.abort('aborted'))
  await press('Escape')
  await page.getByText('was not saved. The server cannot be reached').waitFor()
  await page.unrouteAll()
  await tile(page, names[0]).press('Enter')
  t.equal(await page.getByLabel('Caption').inputValue(), 'Typed and left', 'the words are kept')
  await page.getByLabel('Caption').press('Escape')
  await page.getByText(`Saved “${names[0]}”`).waitFor()
  t.equal(site.app.mediaStore.findByUrl(`/images/${names[0]}`).caption, 'Typed and left')

  await page.locator('[role=row]:focus').waitFor()
  await press('ArrowRight', 'Space', 'ArrowRight', 'Space', 'Tab', 'Tab', 'Enter')
  await page.getByText('Moved 2 files to the trash').waitFor()
  t.strictSame(await storedIn(site), [`images/${names[0]}`])
  await page.locator('[role=row]:focus').waitFor()
  await button(page, 'Undo').press('Enter')
  await tile(page, 'c.png').waitFor()
  t.equal((await storedIn(site)).length, 3)
  t.strictSame(tab.problems, [])
})

t.test('the picker refuses the wrong kind of file, and searches the library', async (t) => {
  const site = await serveWith(t, ['ridge.png', 'other.png'], {})
  const tab = await openTab(t, browser, site, '/new/posts')
  const { page } = tab
  await button(page, 'Insert an image').click()
  const picker = page.getByRole('dialog', { name: /^Choose/ })
  await picker.locator('[type=file]').setInputFiles(chosen('notes.txt'))
  await picker.getByText('An image is needed here').waitFor()
  await picker.getByRole('searchbox').fill('RIDGE')
  await tile(picker, 'other.png').waitFor({ state: 'detached' })
  t.match(await picker.getByRole('row').allInnerTexts(), [/ridge.png\s+40 × 30/])
  await checkScreen(t, tab, 'picker')
  t.equal((await storedIn(site)).length, 2)
})
