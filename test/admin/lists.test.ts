import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import t from 'tap'
import { openBrowser } from '../support/browser.js'
import { filesIn } from '../support/documents.js'
import { checkScreen, HTML_TITLE, openTab, serve } from './support.js'

const browser = await openBrowser(t)

async function titlesIn(page) {
  await page.locator('.list-body[aria-busy=false] .list-title').first().waitFor()
  return page.locator('.list-title').allTextContents()
}

async function pick(page, filter, choice) {
  await page.getByRole('button', { name: `Filter by ${filter}` }).click()
  await page.getByRole('menuitem', { name: choice }).click()
}

t.test('search, filters, order and page survive a reload and a visit to the editor', async (t) => {
  const posts = Array.from({ length: 30 }, (_, n) => [
    `owl-${n + 10}`,
    { category: n === 0 ? 'Other' : 'Night', status: n === 1 ? 'draft' : 'published' },
  ])
  const files = filesIn('posts', { ...Object.fromEntries(posts), hawk: { category: 'Night' } })
  const tab = await openTab(t, browser, await serve(t, { files }), '/posts?state=none&sort=_x')
  const { page } = tab
  await page.getByText('1–25 of 31').waitFor()
  await page.getByRole('searchbox').fill('owl')
  await page.getByText('1–25 of 30').waitFor()
  await page.getByRole('button', { name: 'Published' }).click()
  await pick(page, 'Category', 'Night')
  await page.getByLabel('Sort').selectOption('Title, Z to A')
  await page.getByRole('button', { name: 'Next page' }).click()
  const lastPage = ['owl-14', 'owl-13', 'owl-12']
  t.strictSame(await titlesIn(page), lastPage)

  await page.reload()
  t.strictSame(await titlesIn(page), lastPage, 'after a reload')
  t.equal(await page.getByRole('searchbox').inputValue(), 'owl')
  await checkScreen(t, tab, 'a filtered list')

  const address = page.url()
  await page.getByRole('link', { name: 'owl-13' }).click()
  await page.waitForURL('**/posts/owl-13')
  await page.keyboard.press('Control+k')
  await page.getByRole('option', { name: 'Posts', exact: true }).click()
  t.strictSame([await titlesIn(page), page.url()], [lastPage, address], 'back from the editor')

  await page.getByRole('searchbox').fill('dodo')
  await page.getByRole('button', { name: 'Show all posts' }).click()
  await page.getByText('1–25 of 31').waitFor()
})

t.test('bulk actions can be undone, and tell what failed', async (t) => {
  const draft = { status: 'draft' }
  const files = filesIn('posts', { a: { ...draft, title: HTML_TITLE }, b: {}, c: draft, d: draft })
  const site = await serve(t, { files })
  await site.put('/api/posts/b/pending', { content: 'Later' })
  const states = async () =>
    (await site.get('/api/posts?summary=true&sort=id')).json().data.map((d) => `${d.id} ${d.state}`)
  const tab = await openTab(t, browser, site, '/posts?sort=title')
  const { page } = tab
  t.strictSame(await titlesIn(page), [HTML_TITLE, 'b', 'c', 'd'])
  t.match(await page.getByRole('row').nth(2).innerText(), 'Pending edit')

  await page.getByLabel('Select all on this page').check()
  await checkScreen(t, tab, 'a selection')
  await site.delete('/api/posts/d')
  await page.getByRole('button', { name: 'Publish', exact: true }).click()
  await page.getByText('2 posts published.').waitFor()
  t.match(
    await page.getByRole('alert').innerText(),
    /1 post could not be published.\s+d: .*not found/,
  )
  t.strictSame(await states(), ['a published', 'b published', 'c published'])
  await page.getByRole('button', { name: 'Undo' }).click()
  await page.getByText('2 posts put back.').waitFor()
  t.strictSame(await states(), ['a draft', 'b published', 'c draft'], 'b was published before')

  const before = await site.read('posts/b.md')
  await page.getByLabel('Select all on this page').focus()
  for (const key of ['ArrowDown', 'ArrowDown', 'Space']) await page.keyboard.press(key)
  await page.getByRole('button', { name: 'Move to trash' }).press('Enter')
  await page.getByText('1 post moved to the trash.').waitFor()
  t.strictSame(await site.filesIn('posts'), ['a.md', 'c.md'])
  await page.keyboard.press('Control+z')
  await page.getByText('1 post put back.').waitFor()
  t.equal(await site.read('posts/b.md'), before)
  t.strictSame(tab.problems, [])
})

for (const contentApi of ['open', 'token']) {
  t.test(`the copied requests give the list in a shell (${contentApi} content API)`, async (t) => {
    const course = `it's "$(echo x)" & [1-2] \`y\` #é`
    const fields = { course: { type: 'select', options: [course, 'main'] }, minutes: 'number' }
    const files = {
      '../collections/recipes.yml': JSON.stringify({ label: 'Recipes', fields }),
      ...filesIn('recipes', {
        dal: { course, minutes: 30 },
        pie: { course, minutes: 90 },
        tea: { course, minutes: 5, status: 'draft' },
        stew: { course: 'main', minutes: 1 },
      }),
    }
    const site = await serve(t, { files, config: { contentApi } })
    const permissions = ['clipboard-read', 'clipboard-write']
    const tab = await openTab(t, browser, site, '/collections/recipes', { permissions })
    const { page } = tab
    await pick(page, 'Course', course)
    await page.getByRole('button', { name: 'Minutes' }).click()
    t.strictSame(await titlesIn(page), ['tea', 'dal', 'pie'])
    await page.getByRole('button', { name: 'API request' }).click()

    const TOKEN = (await site.headersFor('admin')).authorization.replace('Bearer ', '')
    async function paste(name, env) {
      await page.getByRole('button', { name: `Copy the ${name} API request` }).click()
      const command = await page.evaluate('navigator.clipboard.readText()')
      const options = { env: { PATH: process.env.PATH, ...env } }
      const { stdout } = await promisify(execFile)('sh', ['-c', command], options)
      return JSON.parse(stdout).data.map(({ title }) => title)
    }
    t.strictSame(await paste('management', { TOKEN }), ['tea', 'dal', 'pie'])
    t.strictSame(await paste('content', contentApi === 'token' && { TOKEN }), ['dal', 'pie'])
    if (contentApi === 'open') await checkScreen(t, tab, 'the requests')
  })
}
