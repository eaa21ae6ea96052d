import t from 'tap'
import { openBrowser } from '../support/browser.js'
import { PASSWORD } from '../support/site.js'
import { button, canSignIn, choose, confirmWith, dialogEnds } from './confirming.js'
import { checkScreen, HTML_TITLE, openTab, serve } from './support.js'

const browser = await openBrowser(t)

t.test('a user is added, gets another password, and is deleted', async (t) => {
  const site = await serve(t)
  const tab = await openTab(t, browser, site, '/users')
  const { page } = tab
  await page.getByText('admin@test.example').waitFor()
  await button(page, 'Add user').click()
  await page.getByLabel('Username').fill(HTML_TITLE)
  await page.getByLabel('Email').fill('ADMIN@test.example')
  await button(page, 'Generate').click()
  const generated = await page.getByLabel('Their password').inputValue()
  await confirmWith(page)
  await page.getByText('Another user has this email.').waitFor()

  await page.getByLabel('Email').fill('new@test.example')
  await confirmWith(page, 'not-the-password')
  await page.getByText('That is not your password.').waitFor()
  t.equal(await page.getByLabel('Your password').getAttribute('aria-invalid'), 'true')
  await checkScreen(t, tab, 'a wrong password', ['403: /api/users'])
  await confirmWith(page)
  await dialogEnds(page)
  await button(page, HTML_TITLE).waitFor()
  await checkScreen(t, tab, 'the list')
  t.ok(await canSignIn(site, HTML_TITLE, generated))

  await choose(page, `Actions for ${HTML_TITLE}`, 'Set a password')
  await page.getByLabel('Their new password').fill('another-password')
  await confirmWith(page)
  await dialogEnds(page)
  t.ok(await canSignIn(site, HTML_TITLE, 'another-password'))

  await choose(page, `Actions for ${HTML_TITLE}`, 'Delete')
  await confirmWith(page)
  await page.locator('main:focus').waitFor()
  t.notOk(await canSignIn(site, HTML_TITLE, 'another-password'))
})

t.test('an admin can step down only once there is another', async (t) => {
  const site = await serve(t)
  const tab = await openTab(t, browser, site, '/users')
  const { page } = tab
  await button(page, 'Actions for test-admin').click()
  t.ok(await page.getByRole('menuitem', { name: 'You cannot delete yourself' }).isDisabled())
  await page.getByRole('menuitem', { name: 'Edit' }).click()
  t.ok(await page.getByRole('radio', { name: 'Editor' }).isDisabled())

  const second = { username: 'second', email: 'second@test.example', password: PASSWORD }
  await site.post('/api/users', { ...second, role: 'admin' })
  await page.getByLabel('Username').fill('renamed')
  await confirmWith(page)
  await page.getByRole('navigation').getByText('renamed').waitFor()

  await button(page, 'renamed').click()
  await page.getByRole('radio', { name: 'Editor' }).check()
  await page.getByText('You lose the admins’ screens').waitFor()
  await confirmWith(page)
  await page.getByRole('navigation').getByText('renamed editor').waitFor()
  t.equal(await page.getByRole('link', { name: 'Users' }).count(), 0)
  t.strictSame(tab.problems, [])
})

t.test('an editor changes their password and the appearance, and can be locked out', async (t) => {
  const site = await serve(t, { config: { lockout: { attempts: 2 } } })
  const tab = await openTab(t, browser, site, '/account', { as: 'editor' })
  const { page } = tab
  async function change(current, next, repeated = next) {
    await page.getByLabel('Current password').fill(current)
    await page.getByLabel('New password').fill(next)
    await page.getByLabel('Repeat it').fill(repeated)
    await page.keyboard.press('Enter')
  }
  await change(PASSWORD, 'a-new-password', 'a-slip-of-the-finger')
  await page.getByText('The two do not match.').waitFor()
  await change(PASSWORD, 'a-new-password')
  await page.getByText('Your password is changed.').waitFor()
  t.ok(await canSignIn(site, 'test-editor', 'a-new-password'))
  await page.getByRole('radio', { name: 'Dark' }).check()
  t.equal(await page.locator('html').getAttribute('data-appearance'), 'dark')

  await change('wrong', 'a-third-password')
  await page.getByText('1 attempt left').waitFor()
  await change('wrong', 'a-third-password')
  await page.getByText('Try again in 15 minutes').waitFor()
  const refused = page.waitForResponse('**/api/auth/password')
  await change('a-new-password', 'a-third-password')
  await refused
  await page.getByText('this is locked. Try again in 15 minutes').waitFor()
  const refusals = [403, 403, 429].map((status) => `${status}: /api/auth/password`)
  await checkScreen(t, tab, 'locked', refusals)
})

t.test('a token works with the line that is shown, until it is revoked', async (t) => {
  const site = await serve(t)
  const tab = await openTab(t, browser, site, '/tokens')
  const { page } = tab
  await page.getByText('No tokens yet').waitFor()
  await button(page, 'New token').click()
  await page.getByLabel('Name', { exact: true }).fill(HTML_TITLE)
  await page.getByRole('radio', { name: 'CI job' }).check()
  await page.getByRole('radio', { name: 'Custom' }).check()
  await page.getByLabel('Change content').check()
  await page.getByLabel('Export the site').uncheck()
  await page.getByLabel('Expires').selectOption('day')
  await page.getByLabel('Last day').fill('2999-04-25')
  await checkScreen(t, tab, 'the form')
  await confirmWith(page)

  const line = await page.getByText(/^curl /).innerText()
  await page.keyboard.press('Escape')
  await checkScreen(t, tab, 'the secret, which Escape does not take away')
  const [, url, authorization, body] = /^curl (\S+) -H 'Authorization: (.+?)'.* -d '(.+)'$/.exec(
    line,
  )
  const headers = { authorization, 'content-type': 'application/json' }
  const call = async () => (await fetch(url, { method: 'POST', headers, body })).status
  t.equal(await call(), 201)
  t.match((await site.get('/api/tokens')).json().data, [
    { scopes: ['content:write', 'media:write'], expiresAt: '2999-04-25T23:59:59.999Z' },
  ])
  await button(page, 'I have saved it').click()

  await page.reload()
  await page.getByRole('cell', { name: 'just now', exact: true }).waitFor()
  await checkScreen(t, tab, 'the list')
  await choose(page, `Actions for ${HTML_TITLE}`, 'Revoke')
  await confirmWith(page)
  await page.getByText('No tokens yet').waitFor()
  t.equal(await call(), 401)
})
