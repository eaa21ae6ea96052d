import t from 'tap'
import { axeViolations, openBrowser, openPage, PHONE, scrollsSideways } from '../support/browser.js'
import { serveStarter } from './starter.js'

const INDEX = '/content/themes/default/assets/json/search-index.json'
const browser = await openBrowser(t)
const { site, origin } = await serveStarter(t)

const headingOf = (page) => page.locator('h1').innerText()
const titlesOf = (page) => page.locator('.result-title').allInnerTexts()
const isFocused = (locator) => locator.evaluate((node) => node === document.activeElement)

async function follow(page, link) {
  await Promise.all([page.waitForEvent('load'), link.click()])
  return headingOf(page)
}

t.test('the starter site has no problem, and each of its links leads somewhere', async (t) => {
  t.strictSame((await site.get('/api/problems')).json().problems, [])
  const paths = new Set(['/'])
  const broken = []
  for (const path of paths) {
    const { statusCode, body, headers } = await site.visit(path)
    if (statusCode !== 200) broken.push(path)
    if (!headers['content-type'].startsWith('text/html')) continue
    for (const [, link] of body.matchAll(/ (?:href|src|action)="([/?][^"#]*)/g)) {
      const url = new URL(link, origin + path)
      paths.add(url.pathname + url.search)
    }
  }
  t.strictSame(broken, [])
  for (const path of ['/blog?page=2', '/docs/running/settings', '/tag/api', '/rss.xml', INDEX]) {
    t.ok(paths.has(path), `${path} is reached`)
  }
})

t.test('each kind of page is sound, in light and dark, wide and narrow', async (t) => {
  const { page, problems } = await openPage(t, browser, origin)
  const wide = page.viewportSize()
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor)
  const pages = {
    '/': 'A good home for plain files',
    '/blog': 'Blog',
    '/archive': 'Archive',
    '/post/what-markdown-can-do': 'What Markdown can do',
    '/page/about': 'About',
    '/docs/writing': 'Writing',
    '/categories': 'Categories',
    '/tags': 'Tags',
    '/category/basics': 'Basics',
    '/search?q=files': 'Search',
    '/nowhere': 'Page not found',
  }
  for (const [path, heading] of Object.entries(pages)) {
    await page.setViewportSize(wide)
    await page.emulateMedia({ colorScheme: 'light' })
    await page.goto(path)
    if (path.includes('?q=')) await page.locator('.search-result-item').first().waitFor()
    t.equal(await headingOf(page), heading, path)
    t.strictSame(await axeViolations(page), [], `${path}, light and wide`)
    const light = await background()

    await page.setViewportSize(PHONE)
    await page.emulateMedia({ colorScheme: 'dark' })
    t.not(await background(), light, `${path} turns dark`)
    t.notOk(await scrollsSideways(page), `${path} fits a phone`)
    t.strictSame(await axeViolations(page), [], `${path}, dark and narrow`)
  }
  t.strictSame(problems, ['404: /nowhere'])
})

t.test('the header searches, loading the index only when it is used', async (t) => {
  const { page, problems, requests } = await openPage(t, browser, origin)
  await page.goto('/')
  t.notOk(requests.includes(INDEX))

  const box = page.getByRole('searchbox')
  await box.fill('editor')
  await page.locator('.search-result-item').waitFor()
  t.strictSame(await titlesOf(page), ['Welcome to Aerie'])
  t.equal(await page.getByRole('status').innerText(), '1 result for “editor”')
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme })
    t.strictSame(await axeViolations(page), [], `open results, ${colorScheme}`)
  }

  await box.press('Escape')
  t.notOk(await page.locator('.search-results').isVisible())
  t.equal(await box.inputValue(), 'editor', 'closing keeps the query')
  await box.press('ArrowDown')
  await page.locator('.search-result-item:focus').waitFor()
  t.equal(requests.filter((path) => path === INDEX).length, 1)
  await page.keyboard.press('Enter')
  await page.waitForURL('/post/welcome-to-aerie')

  await box.fill('nested')
  await box.press('Enter')
  await page.waitForURL('/search?q=nested')
  await page.locator('.search-result-item').waitFor()
  t.strictSame(await titlesOf(page), ['Nested pages'], 'the search page reads ?q=')

  await box.fill('zebra')
  await page.getByRole('status').getByText('No results for “zebra”').waitFor()
  t.equal(page.url(), `${origin}/search?q=zebra`)
  t.strictSame(problems, [])
})

t.test('the keyboard skips to the content and reaches the third level of the menu', async (t) => {
  const { page } = await openPage(t, browser, origin)
  await page.goto('/docs/writing/front-matter')
  await page.keyboard.press('Tab')
  await page.keyboard.press('Enter')
  t.ok(await isFocused(page.getByRole('main')))

  const menu = page.getByRole('navigation', { name: 'Main' })
  const deepLink = menu.getByRole('link', { name: 'Front matter' })
  await menu.getByRole('link', { name: 'Docs' }).focus()
  for (const key of ['Tab', 'Enter', 'Tab', 'Tab']) await page.keyboard.press(key)
  t.ok(await isFocused(deepLink))
  t.equal(await deepLink.getAttribute('aria-current'), 'page')
  t.strictSame(await axeViolations(page), [])
  await page.keyboard.press('Escape')
  t.notOk(await deepLink.isVisible())
  t.ok(await isFocused(menu.locator('summary', { hasText: 'Docs' })))
})

t.test('on a phone the menu folds away, and opens to its third level', async (t) => {
  const { page, problems } = await openPage(t, browser, origin, { viewport: PHONE })
  await page.goto('/')
  const menu = page.getByRole('navigation', { name: 'Main' })
  t.notOk(await menu.isVisible())
  await page.getByRole('button', { name: 'Menu' }).click()
  await menu.locator('summary', { hasText: 'Docs' }).click()
  t.strictSame(await axeViolations(page), [])
  t.equal(await follow(page, menu.getByRole('link', { name: 'Commands' })), 'Commands')
  t.strictSame(problems, [])
})

t.test('without script, a reader gets everywhere', async (t) => {
  const options = { javaScriptEnabled: false, viewport: PHONE }
  const { page, problems } = await openPage(t, browser, origin, options)
  const link = (name) => page.getByRole('link', { name }).first()
  await page.goto('/')
  t.equal(await follow(page, link('All posts')), 'Blog')
  await follow(page, link('Older'))
  t.equal(await follow(page, link('Bring your posts')), 'Bring your posts with you')
  t.equal(await follow(page, link('Next')), 'Change the look')
  t.equal(await follow(page, page.locator('[rel=tag]').first()), 'themes')

  await page.locator('summary', { hasText: 'Docs' }).click()
  t.equal(await follow(page, link('Nested pages')), 'Nested pages')
  const crumbs = page.getByRole('navigation', { name: 'Breadcrumbs' }).getByRole('listitem')
  t.strictSame(await crumbs.allInnerTexts(), ['Docs', 'Writing', 'Nested pages'])
  t.equal(await follow(page, link('Next')), 'Running a site', 'next leads into the next section')
  await page.getByText('Contents of Docs').click()
  t.equal(await follow(page, link('Front matter')), 'Front matter')

  await page.goto('/search')
  t.equal(await page.getByRole('searchbox').count(), 0, 'no box that cannot work')
  t.ok(await page.getByText('Search needs JavaScript').isVisible())
  t.strictSame(problems, [])
})

t.test('under a sub-path, assets and search stay below it', async (t) => {
  const { origin } = await serveStarter(t, { config: { publicUrl: 'https://example.com/notes' } })
  const { page, problems, requests } = await openPage(t, browser, origin)
  await page.goto('/notes/docs')
  t.equal(await page.locator('.site-menu [aria-current=page]').innerText(), 'Docs')
  await page.getByRole('searchbox').fill('editor')
  await page.keyboard.press('Enter')
  await page.waitForURL('/notes/search?q=editor')
  t.equal(await follow(page, page.locator('.search-result-item')), 'Welcome to Aerie')
  t.strictSame([...problems, ...requests.filter((path) => !path.startsWith('/notes/'))], [])
})
