import { existsSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { listen, openBrowser } from '../support/browser.js'
import { filesIn } from '../support/documents.js'
import { openThemedSite } from '../support/theme.js'
import { startReceiver, verify } from '../webhooks/support.js'
import { button, choose, confirmWith, dialogEnds } from './confirming.js'
import { checkScreen, HTML_TITLE, openTab, serve } from './support.js'

const browser = await openBrowser(t)

async function takeSecret(page) {
  const secret = await page.getByText(/^whsec_/).innerText()
  await button(page, 'I have saved it').click()
  return secret
}

t.test('a webhook is made, fails a ping, has it resent, and is changed', async (t) => {
  const receiver = await startReceiver(t, (response, count) =>
    response.writeHead(count === 2 ? 200 : 500).end(HTML_TITLE),
  )
  const webhooks = { allowedAddresses: ['loopback'], batchSeconds: 0, retrySeconds: [600] }
  const site = await serve(t, { config: { webhooks } })
  const tab = await openTab(t, browser, site, '/webhooks')
  const { page } = tab
  const stored = async () => (await site.get('/api/webhooks')).json().data
  await button(page, 'New webhook').click()
  await page.getByLabel('URL').fill(receiver.url)
  await page.getByLabel('Name', { exact: true }).fill(HTML_TITLE)
  await page.getByRole('radio', { name: 'Chosen events' }).check()
  await page.getByLabel('Media', { exact: true }).check()
  await page.getByRole('button', { name: /^Documents/ }).click()
  await page.getByLabel('Document created').check()
  await checkScreen(t, tab, 'the form')
  await confirmWith(page)
  const secret = await takeSecret(page)
  t.strictSame((await stored())[0].events, ['document.created', 'media.*'])

  await page.reload()
  await page.getByRole('heading', { name: HTML_TITLE }).waitFor()
  await button(page, 'Send a ping').click()
  await page.getByText('The ping failed. The receiver answered 500.').waitFor()
  await page.getByRole('button', { name: /^Ping.*Failed/ }).click()
  await page.getByText('"type": "ping"').waitFor()
  t.equal(await page.locator('.webhooks-attempts pre').innerText(), HTML_TITLE)
  await checkScreen(t, tab, 'a failed ping')
  await button(page, 'Resend').click()
  await page.getByRole('button', { name: /^Ping.*2 attempts.*Delivered/ }).waitFor()
  t.equal(verify(secret, receiver.calls[1]).type, 'ping')

  await choose(page, 'More actions', 'Rotate the secret')
  await confirmWith(page)
  const rotated = await takeSecret(page)
  t.not(rotated, secret)
  await site.post('/api/posts', { metadata: { title: 'Owls', slug: 'owls' } })
  await receiver.hasCalls(3)
  t.equal(verify(rotated, receiver.calls[2]).type, 'document.created')
  await page.getByLabel('Status').selectOption('pending')
  await page.getByRole('button', { name: /next try in (8|9|10) minutes.*Retrying/ }).waitFor()

  await choose(page, 'More actions', 'Disable')
  await confirmWith(page)
  await page.getByText('waits until the webhook is enabled').waitFor()
  await button(page, 'Edit').click()
  await page.getByRole('radio', { name: 'Content changes' }).check()
  await confirmWith(page)
  await dialogEnds(page)
  t.match(await stored(), [{ enabled: false, events: ['*'] }])

  await page.getByRole('link', { name: 'All webhooks' }).click()
  await page.getByRole('table').waitFor()
  await checkScreen(t, tab, 'the list')
  await page.getByRole('link', { name: HTML_TITLE }).click()
  await choose(page, 'More actions', 'Delete')
  await confirmWith(page)
  await page.getByText('No webhooks yet').waitFor()
  t.strictSame(tab.problems, [], 'nothing asks for what is gone')
})

t.test('the audit log reads as sentences, and is filtered and paged', async (t) => {
  const site = await serve(t)
  const create = async (slug, title) =>
    (await site.post('/api/posts', { metadata: { slug, title } })).json().id
  const actor = { kind: 'disk' }
  for (let itemCount = 0; itemCount < 50; itemCount++) {
    await site.app.events.report({ type: 'menu.updated', actor, subject: { itemCount } })
  }
  await site.app.events.report({ type: 'comet.sighted', actor, subject: { name: 'Halley' } })
  const id = await create('kept', HTML_TITLE)
  await site.delete(`/api/posts/${await create('gone', 'Gone')}`)

  const tab = await openTab(t, browser, site, '/audit')
  const { page } = tab
  const lines = page.getByRole('main').getByRole('listitem')
  await page.getByText('An edit on disk caused “comet.sighted” for Halley').waitFor()
  t.equal(await lines.count(), 50)
  await button(page, 'Load more').click()
  await page.getByText('That is all').waitFor()
  t.equal(await lines.count(), (await site.get('/api/audit?limit=100')).json().data.length)

  await page.getByLabel('What', { exact: true }).selectOption('document.created')
  await page.getByLabel('Who').selectOption('user:test-admin')
  await page.reload()
  await page.getByRole('link', { name: HTML_TITLE }).waitFor()
  t.strictSame(await lines.locator('p:first-child').allInnerTexts(), [
    'test-admin created Gone',
    `test-admin created ${HTML_TITLE}`,
  ])
  t.equal(await lines.getByRole('link').getAttribute('href'), `/admin/posts/${id}`)
  await lines.last().getByRole('button').click()
  await checkScreen(t, tab, 'filtered, with the details of an event')

  await page.getByLabel('To', { exact: true }).fill('2001-01-01')
  await page.getByText('No events match').waitFor()
  await button(page, 'Clear filters').click()
  await button(page, 'Load more').waitFor()
  t.equal(new URL(page.url()).search, '')
})

t.test('an export is followed to its end, and to its failure', async (t) => {
  const site = await openThemedSite(t, {}, { files: filesIn('posts', { owls: {} }) })
  site.origin = await listen(site)
  // A filter keeps the build in this process, where the test can hold it up.
  let release
  const released = new Promise((resolve) => (release = resolve))
  t.teardown(() => release())
  site.app.hooks.addFilter('template_data', (data) => released.then(() => data))
  const tab = await openTab(t, browser, site, '/export')
  const { page } = tab
  async function exportTo(folder) {
    await page.getByLabel('Folder').fill(folder)
    await page.keyboard.press('Enter')
  }
  await page.getByText('Not exported yet').waitFor()
  t.equal(await page.getByLabel('Folder').inputValue(), '_site')
  await exportTo('content')
  await page.getByText("overlaps the site's own files").waitFor()

  const folder = `<b>it's`
  await exportTo(folder)
  await page.getByRole('progressbar').waitFor()
  await checkScreen(t, tab, 'under way', ['400: /api/static/generate'])
  release()
  await page.getByText(`files in ${folder}:`).waitFor()
  t.ok(existsSync(join(site.dir, folder, 'post/owls/index.html')))
  t.match(await page.getByText(/^rsync/).innerText(), String.raw` './<b>it'\''s/' `)

  await site.writeTemplate('templates/post.html', '{{#if')
  await exportTo(folder)
  await page.getByText('templates/post.html:1').waitFor()
  await checkScreen(t, tab, 'failed')
})
