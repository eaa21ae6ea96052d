import t from 'tap'
import { openBrowser, PHONE } from '../support/browser.js'
import { content, filesIn } from '../support/documents.js'
import { checkScreen, HTML_TITLE, openTab, serve } from './support.js'

const browser = await openBrowser(t)

async function openTree(t, pages, options?) {
  const site = await serve(t, { files: filesIn('custom', pages) })
  const tab = await openTab(t, browser, site, '/tree', options)
  const { page } = tab
  const handle = (title) => page.getByRole('button', { name: `Move ${title}`, exact: true })
  async function centreOf(title) {
    const { x, y, width, height } = await handle(title).boundingBox()
    return { x: x + width / 2, y: y + height / 2 }
  }
  return {
    ...{ site, tab, page, handle, centreOf },
    sees: (text) => page.getByText(text).first().waitFor(),
    /** Holds a row just below another, and `levels` further in. */
    async hold(title, other, levels) {
      const [from, to] = [await centreOf(title), await centreOf(other)]
      await page.mouse.move(from.x, from.y)
      await page.mouse.down()
      await page.mouse.move(to.x + levels * 28, to.y + 18, { steps: 2 })
    },
    async press(title, ...keys) {
      await handle(title).focus()
      for (const key of keys) await page.keyboard.press(key)
    },
  }
}

const outlineOf = (nodes) =>
  nodes
    .map(({ slug, children }) => slug + (children[0] ? `(${outlineOf(children)})` : ''))
    .join(' ')
const publicTree = async (site) => outlineOf(await content(site, 'tree'))
const focused = (page) => page.evaluate('document.activeElement.ariaLabel')

t.test('three levels are built by dragging and by keyboard, and no state changes', async (t) => {
  const { site, tab, page, hold, press, sees } = await openTree(t, {
    ...{ birds: {}, hawks: {}, kestrel: {}, owls: { title: `Owls ${HTML_TITLE}` } },
    soon: { publishDate: '2990-01-01T09:00' },
  })
  const owls = `Owls ${HTML_TITLE}`
  const scheduled = await site.read('custom/soon.md')
  await hold('hawks', 'birds', 1)
  await sees('1 of 1 in “birds”')
  await page.mouse.up()
  await sees('Moved “hawks” to /birds/hawks')

  await press('kestrel', 'Space', 'ArrowRight', 'ArrowRight', 'Space')
  await sees('“kestrel” is now 1 of 1 in “hawks”')
  t.equal(await focused(page), 'Move kestrel')
  await press(owls, 'Alt+ArrowRight', 'Alt+ArrowUp')
  await sees('is now 1 of 2 in “birds”')
  t.equal(await focused(page), `Move ${owls}`)
  t.equal(await publicTree(site), 'birds(owls hawks(kestrel))')
  t.equal((await site.visit('/kestrel')).headers.location, '/birds/hawks/kestrel')
  t.equal((await site.visit('/birds/hawks/kestrel')).statusCode, 200)

  for (const [title, other, levels, reason] of [
    [owls, 'kestrel', 1, 'three levels deep at most'],
    ['birds', 'hawks', 1, 'cannot go inside itself'],
    ['birds', 'soon', 0, 'keeps its scheduled date'],
  ]) {
    await hold(title, other, levels)
    await page.locator('.sortable-line', { hasText: reason }).waitFor()
    await page.mouse.up()
    await page.getByRole('alert').getByText(reason).waitFor()
  }
  await checkScreen(t, tab, 'the tree, with a refusal')

  await page.getByRole('button', { name: 'Undo' }).click()
  await sees('is back where it was')
  t.equal(await publicTree(site), 'birds(hawks(kestrel) owls)')
  await page.getByRole('button', { name: 'Collapse birds' }).click()
  await page.reload()
  await page.getByRole('button', { name: 'Expand birds' }).waitFor()
  t.equal(await page.getByRole('link', { name: 'hawks' }).count(), 0, 'it stays collapsed')
  t.equal(await site.read('custom/soon.md'), scheduled)
  t.equal((await site.visit('/soon')).statusCode, 404)
})

t.test('on a phone: a finger drags, and hiding or revealing a page asks first', async (t) => {
  const { site, tab, page, centreOf, sees } = await openTree(
    t,
    { about: {}, ideas: { status: 'draft' }, news: {}, lost: { parentPage: 'gone' } },
    { viewport: PHONE, hasTouch: true },
  )
  const tap = (role, name) => page.getByRole(role, { name }).tap()
  await tap('button', 'Choose a place for lost')
  await page.getByLabel('Parent').selectOption('about')
  await checkScreen(t, tab, 'choosing a parent')
  await page.getByRole('dialog').getByRole('button', { name: 'Move' }).tap()
  await tap('button', 'Move and make public')
  await sees('Moved “lost” to /about/lost')

  const input = await page.context().newCDPSession(page)
  const { x, y } = await centreOf('news')
  const touch = (type, ...touchPoints) =>
    input.send('Input.dispatchTouchEvent', { type, touchPoints })
  await touch('touchStart', { x, y })
  await touch('touchMove', { x: x + 30, y })
  await sees('1 of 1 in “ideas”')
  await touch('touchEnd')
  await sees('Hide 1 live page?')
  await checkScreen(t, tab, 'the question')
  await tap('button', 'Cancel')
  await sees('“news” stays where it was')
  t.equal(await publicTree(site), 'about(lost) news')

  await tap('button', 'Actions for news')
  await tap('menuitem', 'Move in a level')
  await tap('button', 'Move and hide')
  await sees('Moved “news” to /ideas/news')
  t.equal(await publicTree(site), 'about(lost)')
  await page.locator('[aria-label="Actions for news"]:focus').waitFor()
  await tap('button', 'Undo')
  await sees('is back where it was')
  t.equal(await publicTree(site), 'about(lost) news')
})
