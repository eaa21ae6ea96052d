import t from 'tap'
import { openBrowser } from '../support/browser.js'
import { filesIn } from '../support/documents.js'
import { becomes } from '../support/eventually.js'
import { checkScreen, HTML_TITLE, openTab, serve } from './support.js'

const browser = await openBrowser(t)
const stored = async (site, name) => JSON.parse(await site.read(`${name}.json`))
const saved = (page) => page.getByText('Saved', { exact: true }).waitFor()

t.test(
  'a nested menu is built, survives a reload and a conflict, and shows on the site',
  async (t) => {
    const home = { id: 7, title: 'Home', url: '/', order: 1, icon: { name: 'nest' } }
    const site = await serve(t, {
      files: {
        ...filesIn('posts', { owls: { title: HTML_TITLE, category: 'Night birds' } }),
        'menu.json': JSON.stringify({ menu: [home, { title: 'Old', url: '/old', order: 2 }] }),
      },
    })
    const tab = await openTab(t, browser, site, '/menu')
    const { page } = tab
    const click = (role, name) => page.getByRole(role, { name }).click()

    await click('button', 'Add an item')
    await page.getByRole('option', { name: HTML_TITLE }).waitFor()
    await checkScreen(t, tab, 'suggestions')
    await page.keyboard.type('night')
    await page.getByRole('option', { name: '/category/night-birds', selected: true }).waitFor()
    await page.keyboard.press('Enter')
    await page.keyboard.press('Enter')
    await page.locator('[aria-label="Move Night birds"]:focus').waitFor()
    for (const key of ['Space', 'ArrowUp', 'ArrowRight', 'Space']) await page.keyboard.press(key)

    await click('button', 'Actions for Night birds')
    await click('menuitem', 'Add an item below')
    await page.getByRole('combobox').fill('javascript:alert(1)')
    await page.getByLabel('Label').fill(HTML_TITLE)
    await page.getByLabel('Open in a new tab').check()
    await page.getByLabel('CSS class').fill('loud')
    await click('button', 'Add to the menu')
    await page.getByRole('alert').getByText('type an address').waitFor()
    await page.getByRole('combobox').fill('owls.example/barn')
    await click('button', 'Add to the menu')
    await click('button', 'Actions for Old')
    await click('menuitem', 'Remove')

    await page.reload()
    await page.getByText('are back').waitFor()
    await site.post('/api/menu', { id: 'shop', title: 'Shop', url: '/shop' })
    await page.keyboard.press('Control+s')
    await page.getByText('Someone added “Shop”').waitFor()
    t.match(await site.read('menu.json'), 'Shop', 'their change is still there')
    await checkScreen(t, tab, 'the conflict')
    await click('button', 'Save mine over it')
    await saved(page)

    const { menu } = await stored(site, 'menu')
    t.has(menu, [home, { parent: 7 }, { parent: 'night-birds', url: 'https://owls.example/barn' }])
    t.equal(menu.length, 3)
    await page.goto('/')
    const deepest = page.locator('.site-menu li li li.loud > a[target=_blank]')
    t.equal(await deepest.textContent(), HTML_TITLE)
  },
)

t.test('settings send only what changed, and errors land on their field', async (t) => {
  const aether = { siteTitle: 'Old', postsPerPage: '6', enableComments: true, mailToken: 'hush' }
  const site = await serve(t, { files: { 'settings.json': JSON.stringify(aether) } })
  const tab = await openTab(t, browser, site, '/settings', { as: 'editor' })
  const { page } = tab
  const isFocused = (label) =>
    page.getByLabel(label).and(page.locator(':focus[aria-invalid]')).waitFor()
  t.equal(await page.getByLabel('Posts per page').inputValue(), '6')
  t.same(
    [await page.getByText('enableComments').isVisible(), await page.getByText('hush').isVisible()],
    [true, false],
  )

  await page.getByLabel('Title', { exact: true }).fill(HTML_TITLE)
  await page.getByLabel('Posts per page').fill('0')
  await page.getByLabel('Preview address').fill('https://[')
  await page.keyboard.press('Control+s')
  await isFocused('Posts per page')
  await page.getByLabel('Posts per page').fill('6')
  await page.keyboard.press('Enter')
  await isFocused('Preview address')
  await checkScreen(t, tab, 'a refusal by the server', ['400: /api/settings'])

  await page.getByLabel('Preview address').fill('')
  await page.getByLabel('Time zone').selectOption('Europe/Lisbon')
  await page.getByLabel('Clean URLs').uncheck()
  await site.put('/api/settings', { siteDescription: 'Theirs' })
  await page.keyboard.press('Control+s')
  await saved(page)
  t.strictSame(await stored(site, 'settings'), {
    ...{ ...aether, siteDescription: 'Theirs', siteTitle: HTML_TITLE },
    ...{ timezone: 'Europe/Lisbon', staticCleanUrls: 'off' },
  })
  await page.getByRole('navigation', { name: 'Main' }).getByText(HTML_TITLE).waitFor()

  for (const name of ['settings', 'menu']) {
    await site.write(`${name}.json`, '{\n  "a": 1,\n')
    await becomes(t, () => site.app[name].damage() !== undefined, true)
    await tab.go(`/${name}`)
    await page.getByText(`content/data/${name}.json is damaged at line`).waitFor()
  }
  await checkScreen(t, tab, 'a damaged file')
})

t.test('a broken link or a missing theme is not called damage', async (t) => {
  const files = {
    'menu.json': JSON.stringify({ menu: [{ id: 'a', title: 'Lost', url: '/nowhere' }] }),
    'settings.json': JSON.stringify({ activeTheme: 'gone' }),
  }
  const site = await serve(t, { files })
  const { page } = await openTab(t, browser, site, '/')
  for (const name of ['menu', 'settings']) {
    const [answer] = await Promise.all([
      page.waitForResponse((response) => response.url().includes(`${name}.json`)),
      page.goto(`/admin/${name}`),
    ])
    t.equal((await answer.json()).problems.length, 1, 'the server reports it')
    await page.getByText('No unsaved changes').waitFor()
    await page.evaluate(() => new Promise(requestAnimationFrame))
    t.equal(await page.getByText('is damaged').count(), 0, name)
  }
})

t.test('a menu that changes in the instant of a save is not written over', async (t) => {
  const menu = [{ id: 'old', title: 'Old', url: '/' }]
  const site = await serve(t, { files: { 'menu.json': JSON.stringify({ menu }) } })
  const { page } = await openTab(t, browser, site, '/menu')
  await page.getByRole('button', { name: 'Actions for Old' }).click()
  await page.getByRole('menuitem', { name: 'Remove' }).click()
  await page.getByText('Unsaved changes ·').waitFor()
  await page.route('**/api/menu', async (route) => {
    const item = { id: 'shop', title: 'Shop', url: '/' }
    if (route.request().method() === 'PUT') await site.post('/api/menu', item)
    await route.continue()
  })
  // Ctrl+S, as a Russian keyboard sends it.
  await page.dispatchEvent('body', 'keydown', { key: 'ы', code: 'KeyS', ctrlKey: true })
  await page.getByText('Not saved: choose whose menu to keep.').waitFor()
  t.match((await stored(site, 'menu')).menu, [{ id: 'old' }, { id: 'shop' }])
})
