import t from 'tap'
import { openBrowser } from '../support/browser.js'
import { PASSWORD } from '../support/site.js'
import { checkScreen, openTab, serve } from './support.js'

const browser = await openBrowser(t)
const VISITOR = { as: 'visitor' }

async function signIn(page, username, password) {
  await page.getByLabel('Username').fill(username)
  await page.getByLabel('Password').fill(password)
  const answered = page.waitForResponse('**/api/auth/login')
  await page.getByRole('button', { name: 'Sign in' }).click()
  await answered
}

t.test('the first-admin link works once, and without it the way is explained', async (t) => {
  const site = await serve(t)
  const tab = await openTab(t, browser, site, '/', VISITOR)
  const { page } = tab
  await page.getByText('This site has no user yet').waitFor()
  await checkScreen(t, tab, 'no user yet')

  await tab.go(`/setup#${await site.app.firstAdmin.prepare()}`)
  await page.getByLabel('Username').fill('founder')
  await page.getByLabel('Password').fill(PASSWORD)
  await checkScreen(t, tab, 'set-up')
  await page.keyboard.press('Enter')
  await page.getByRole('link', { name: 'Users' }).waitFor()
  t.notMatch(page.url(), '#', 'the token leaves the address')
  t.equal(await page.evaluate('document.cookie'), '', 'script cannot read the session')

  await page.getByRole('button', { name: /founder/ }).click()
  await page.getByRole('menuitem', { name: 'Sign out' }).click()
  await page.getByRole('heading', { name: 'Sign in' }).waitFor()
  await checkScreen(t, tab, 'signed out')
})

t.test('signing in says how long a lockout lasts, and returns to the address', async (t) => {
  const site = await serve(t, { config: { lockout: { attempts: 2 } } })
  await Promise.all(['admin', 'editor'].map(site.headersFor))
  const tab = await openTab(t, browser, site, '/posts', VISITOR)
  const { page } = tab
  await signIn(page, 'test-admin', 'wrong')
  await page.getByText('1 attempt left').waitFor()
  await signIn(page, 'test-admin', 'wrong')
  await page.getByText('Try again in 15 minutes').waitFor()
  await checkScreen(t, tab, 'locked', ['401: /api/auth/login', '401: /api/auth/login'])

  await signIn(page, 'test-editor', PASSWORD)
  await page.getByRole('heading', { name: 'Posts' }).waitFor()

  const other = { username: 'other', password: PASSWORD }
  await site.app.users.create({ ...other, email: 'other@test.example', role: 'editor' })
  await page.request.post('/api/auth/login', { data: { ...other, cookie: true } })
  await page.evaluate("dispatchEvent(new Event('focus'))")
  await t.resolves(
    page.getByRole('button', { name: /other/ }).waitFor(),
    'the tab shows whom it acts as, after a sign-in in another',
  )
})

t.test("an editor sees nothing of the admins' screens", async (t) => {
  const tab = await openTab(t, browser, await serve(t), '/', { as: 'editor' })
  const { page } = tab
  await page.getByRole('link', { name: 'Settings' }).waitFor()
  const links = await page
    .getByRole('navigation', { name: 'Main' })
    .getByRole('listitem')
    .allInnerTexts()
  t.strictSame(links, [
    'Dashboard',
    'Posts',
    'Pages',
    'Page tree',
    'Media',
    'Trash',
    'Menu',
    'Themes',
    'Settings',
  ])
  for (const screen of ['users', 'tokens', 'webhooks', 'audit', 'export']) {
    await tab.go(`/${screen}`)
    await page.getByText('This is for admins').waitFor()
  }
  await checkScreen(t, tab, 'no access, and no request that is refused')
})
