import { cp } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { PACKAGE_ROOT } from '../../lib/package.js'
import {
  axeViolations,
  listen,
  openBrowser,
  openPage,
  PHONE,
  scrollsSideways,
} from '../support/browser.js'
import { filesIn } from '../support/documents.js'
import { makeSiteFolder, openSite, writeDeep } from '../support/site.js'

const HTML = '<img src=/none onerror=alert(1)> & "Co"'
const LONG = 'Llanfair'.repeat(20)
const browser = await openBrowser(t)

async function browse(t, options) {
  const site = await openSite(t, options)
  const visitor = await openPage(t, browser, await listen(site), { viewport: PHONE })
  return { site, ...visitor, textsOf: (selector) => visitor.page.locator(selector).allInnerTexts() }
}

t.test('an empty site has a home page, and no link to a feed that it lacks', async (t) => {
  const { page, problems, textsOf } = await browse(t)
  await page.goto('/')
  t.strictSame(await textsOf('.empty'), ['Nothing has been published here yet.'])
  t.equal(await page.locator('[href="/rss.xml"]').count(), 0)
  t.strictSame([...problems, ...(await axeViolations(page))], [])
})

t.test('titles of HTML stay text, and long ones fit a phone', async (t) => {
  const title = `${HTML} ${LONG}`
  const terms = { category: title, tags: [title] }
  const { page, problems, textsOf } = await browse(t, {
    files: {
      'settings.json': JSON.stringify({ siteTitle: title, siteDescription: title }),
      'menu.json': JSON.stringify({ menu: [{ id: 'a', title, url: '/guide' }] }),
      ...filesIn('posts', {
        odd: { title, author: title, relatedPosts: ['other'], body: LONG, ...terms },
        other: { title, excerpt: title },
      }),
      ...filesIn('custom', {
        guide: { title },
        child: { title, parentPage: 'guide' },
        news: { title },
        articles: { title },
        archive: { title },
        topics: { title },
      }),
    },
  })
  const listings = ['/news', '/articles', '/archive', '/topics']
  for (const path of ['/post/odd', '/guide', '/guide/child', ...listings, '/']) {
    await page.goto(path)
    await page.getByRole('button', { name: 'Menu' }).click()
    t.strictSame(await textsOf('h1'), [title], path)
    t.equal(await page.locator('img').count(), 0, `${path} gained no tag`)
    t.notOk(await scrollsSideways(page), `${path} fits`)
    if (listings.includes(path)) t.ok(await page.locator('main [href="/post/odd"]').isVisible())
  }

  await page.getByRole('searchbox').fill('onerror')
  await page.keyboard.press('Enter')
  await page.locator('.search-result-item:focus').waitFor()
  t.equal((await textsOf('.result-title'))[0], title, 'with no search page, Enter stays here')
  t.notOk(await scrollsSideways(page))
  t.strictSame(problems, [])
})

t.test('a heading that only repeats the title is shown once', async (t) => {
  const { page, textsOf } = await browse(t, {
    files: {
      'posts/bare.md': '# Salt & *pepper*\n\nFirst words.\n\n# Later',
      ...filesIn('posts', {
        differs: { title: 'One', body: '# Two' },
        tricky: { title: 'A', body: '<h1 title="></h1><img src=/none>">A</h1>' },
      }),
    },
  })
  await page.goto('/post/bare')
  t.strictSame(await textsOf('h1'), ['Salt & pepper', 'Later'])
  t.strictSame(await textsOf('time, .byline'), [], 'no date, so no date line')
  await page.goto('/post/differs')
  t.strictSame(await textsOf('h1'), ['One', 'Two'])
  await page.goto('/post/tricky')
  t.equal(await page.locator('img').count(), 0)
  await page.goto('/')
  t.match(await textsOf('.post-card:has([href="/post/bare"]) .summary'), [/^First words\./])
})

t.test("an Aether site's pictures, menu and settings are shown", async (t) => {
  const { site, page, textsOf } = await browse(t, { copy: 'aether-site' })
  const attribute = (selector, name) => page.locator(selector).getAttribute(name)
  const headerCode = '<meta name="house" content="style">'
  await site.put('/api/settings', { headerCode, siteIcon: '/images/icon.png' })
  await page.goto('/post/first-light-on-the-ridge')
  t.match(await attribute('.featured-image img', 'src'), /^\/content\/uploads\/images\/ridge-/)
  t.match(await attribute('.brand img', 'src'), /^\/content\/uploads\/images\/logo-/)
  t.equal(await attribute('[rel=icon]', 'href'), '/content/uploads/images/icon.png')
  t.equal(await attribute('head [name=house]', 'content'), 'style')
  t.equal(await attribute('.site-menu .external a', 'target'), '_blank')
  t.strictSame(await textsOf('figcaption'), ['The ridge: first light'])
  t.strictSame(await textsOf('.byline > *'), ['By admin', 'January 6, 2025'])
  t.match(await textsOf('.footer-note'), ['Field Notes is a sample site.'])
  t.strictSame(await axeViolations(page), [])
})

t.test('a copy works under another name, and shows its own 500 page', async (t) => {
  const dir = await makeSiteFolder(t, {
    files: { 'settings.json': '{"activeTheme": "mine"}', 'posts/a.md': '# A' },
  })
  const theme = join(dir, 'content/themes/mine')
  await cp(join(PACKAGE_ROOT, 'themes/default'), theme, { recursive: true })
  await writeDeep(join(theme, 'templates/post.html'), '{{#if}}')
  const { page, problems, requests, textsOf } = await browse(t, { dir })
  await page.goto('/post/a')
  t.strictSame(await textsOf('h1'), ['Something went wrong'])
  t.strictSame(problems, ['500: /post/a'])
  t.ok(requests.includes('/content/themes/mine/assets/css/style.css'))
  t.notMatch(requests.join(), '/themes/default/')
})
