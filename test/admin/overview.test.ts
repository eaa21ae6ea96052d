import t from 'tap'
import { openBrowser } from '../support/browser.js'
import { filesIn } from '../support/documents.js'
import { checkScreen, HTML_TITLE, openTab, serve } from './support.js'

const browser = await openBrowser(t)

const files = {
  '../collections/recipes.yml': 'label: Recipes\nsingular: Recipe\n',
  'posts/twin.md': '---\nslug: live\n---\n',
  ...filesIn('posts', {
    live: { updatedAt: '2021-01-01', body: '[A puffin](/nowhere)' },
    marked: { title: HTML_TITLE, status: 'draft', updatedAt: '2023-01-01' },
  }),
  ...filesIn('pages', { soon: { publishDate: '2999-01-01' } }),
  ...filesIn('recipes', { pie: { title: 'Puffin pie', status: 'draft', updatedAt: '2020-01-01' } }),
}

t.test('the dashboard has each section, and a slow check holds none up', async (t) => {
  const site = await serve(t, { files })
  await site.put('/api/posts/live/pending', { content: 'Later' })
  let [checks, finishCheck] = [0]
  const held = new Promise((resolve) => (finishCheck = resolve))
  site.app.problems.addFinder(() => (checks++, held))
  const tab = await openTab(t, browser, site)
  const { page } = tab
  async function linksIn(name) {
    const links = page.getByRole('region', { name }).getByRole('link')
    await links.first().waitFor()
    return links.allTextContents()
  }

  t.strictSame(await linksIn('Recent edits'), [HTML_TITLE, 'live', 'Puffin pie', 'soon'])
  t.strictSame(await linksIn('Drafts'), [HTML_TITLE, 'Puffin pie'])
  t.strictSame(await linksIn('Scheduled'), ['soon'])
  t.strictSame(await linksIn('Pending edits'), ['live'])
  await page.getByText('Checking.').waitFor()

  finishCheck([])
  t.strictSame(await linksIn('Problems'), ['content/data/posts/live.md:7'])
  t.match(
    await page.getByRole('region', { name: 'Problems' }).innerText(),
    /1 error and 1 warning.*already used.*twin\.md:2.*nothing is at \/nowhere/s,
  )
  const renewed = page.waitForResponse('**/api/pending')
  await page.evaluate('dispatchEvent(new Event("visibilitychange"))')
  await renewed
  await checkScreen(t, tab, 'the dashboard')
  t.equal(checks, 1, 'coming back to the window checks nothing again')
  await page.getByRole('link', { name: 'live.md' }).click()
  t.match(page.url(), /\/admin\/posts\/live$/)
})

t.test('an empty site says how to start', async (t) => {
  const tab = await openTab(t, browser, await serve(t))
  await tab.page.getByText('Your site is ready for its first words').waitFor()
  await checkScreen(t, tab, 'the first run')
  await tab.page.getByRole('link', { name: 'Start writing' }).click()
  t.match(tab.page.url(), /\/admin\/new\/posts$/)
})

t.test('the palette works by keyboard alone', async (t) => {
  const tab = await openTab(t, browser, await serve(t, { files }), '/trash', { as: 'editor' })
  const { page } = tab
  const palette = page.getByRole('dialog', { name: 'Command palette' })
  async function open(text) {
    await page.keyboard.press('Control+k')
    await palette.waitFor()
    await page.keyboard.type(text)
  }
  async function options() {
    await palette.locator('[aria-busy=false]').waitFor({ state: 'attached' })
    return palette.locator('[role=option] > [dir]').allTextContents()
  }

  await page.getByText('The trash is empty').waitFor()
  await open('')
  const offered = await options()
  t.strictSame(offered.slice(0, 2), [HTML_TITLE, 'live'], 'the recent ones')
  t.ok(offered.includes('New recipe') && offered.includes('Settings') && !offered.includes('Users'))
  await checkScreen(t, tab, 'the palette')
  await page.keyboard.type('puff')
  t.strictSame(await options(), ['Puffin pie', 'live'], 'a title comes before a newer body')
  await page.keyboard.press('ArrowDown')
  t.match(await palette.getByRole('option', { selected: true }).innerText(), 'live')
  await page.keyboard.press('Escape')

  await open('dark\n')
  await page.locator('html[data-appearance=dark]').waitFor()
  await open('dodo')
  await page.getByText('Nothing matches “dodo”').waitFor()
  await checkScreen(t, tab, 'nothing found, in the dark')
  await page.keyboard.press('Escape')

  await open('pie\n')
  await page.waitForURL((url) => !url.pathname.endsWith('/trash'))
  t.match(page.url(), /\/collections\/recipes\/pie$/, 'a quick Enter waits for the search')
})

t.test('an editor restores from the trash, and only an admin deletes for good', async (t) => {
  const posts = { marked: { title: HTML_TITLE }, taken: {}, one: {}, two: {}, three: {} }
  const site = await serve(t, { files: filesIn('posts', posts) })
  const before = await site.read('posts/marked.md')
  await site.post('/api/bulk/posts', { action: 'delete', ids: Object.keys(posts) })
  await site.post('/api/posts', { metadata: { title: 'Other', slug: 'taken' } })

  const editor = await openTab(t, browser, site, '/trash', { as: 'editor' })
  const row = editor.page.getByRole('row').filter({ hasText: HTML_TITLE })
  t.match(await row.innerText(), /by test-admin\s+in 30 days/)
  t.equal(await editor.page.getByRole('button', { name: /for good|Empty/ }).count(), 0)
  await row.getByRole('button', { name: 'Restore' }).click()
  await editor.page.getByText(`“${HTML_TITLE}” is restored.`).waitFor()
  t.equal(await site.read('posts/marked.md'), before)
  await editor.page.getByRole('button', { name: 'Restore taken' }).click()
  await editor.page.getByText('it is back as the draft "taken-2"').waitFor()
  await checkScreen(t, editor, "an editor's trash")

  const admin = await openTab(t, browser, site, '/trash')
  const press = (name) => admin.page.getByRole('button', { name, exact: true }).click()
  await press('Delete one for good')
  await checkScreen(t, admin, 'the question')
  await press('Delete for good')
  await admin.page.getByRole('row', { name: /one\.md/ }).waitFor({ state: 'detached' })
  await press('Empty trash')
  await press('Delete all for good')
  await admin.page.getByText('2 items deleted for good.').waitFor()
  t.equal((await site.get('/api/trash')).json().meta.total, 0)
})
