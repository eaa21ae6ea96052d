import t from 'tap'
import { png } from '../media/pictures.js'
import { openBrowser } from '../support/browser.js'
import { listing, startRegistry } from '../themes/registry.js'
import { footprintOf, inFolder, themeFiles, writeFiles, zipOf } from '../themes/support.js'
import { checkScreen, HTML_TITLE, openTab, serve } from './support.js'

const browser = await openBrowser(t)
const picture = await png(40, 30)
const button = (within, name) => within.getByRole('button', { name, exact: true })
const card = (page, name) => page.getByRole('article', { name })
const zip = (files) => ({ name: 'theme.zip', mimeType: 'application/zip', buffer: zipOf(files) })

t.test('a theme is refused with its reasons, then installed, used and deleted', async (t) => {
  const site = await serve(t)
  const tab = await openTab(t, browser, site, '/themes?from=marketplace', { as: 'editor' })
  const { page } = tab
  const dialog = page.getByRole('dialog')
  await card(page, 'Default').getByText('Active').waitFor()

  await page.locator('[type=file]').setInputFiles(zip(themeFiles({ license: 'MIT', version: '1' })))
  await dialog.getByText('This theme was not installed').waitFor()
  t.match(await dialog.getByRole('listitem').allInnerTexts(), [/theme.json, version/, /license/])
  await checkScreen(t, tab, 'refused', ['400: /api/themes/upload'])

  const fields = { title: HTML_TITLE, screenshot: 'a.png', changelog: { '1.0.0': [HTML_TITLE] } }
  await dialog.locator('[type=file]').setInputFiles(zip(themeFiles(fields, { 'a.png': picture })))
  await button(dialog, 'Activate').click()
  const theme = card(page, HTML_TITLE)
  await theme.getByText('Active').waitFor()
  await theme.locator('img').evaluate((image) => image.decode())
  t.match((await site.visit('/')).body, '<p>Layout</p>')
  t.equal(await button(page, 'Delete').count(), 0, 'neither the active nor the bundled theme')
  await checkScreen(t, tab, 'switched')

  await button(page, 'Undo').click()
  await button(theme, 'Details').click()
  await dialog.getByRole('listitem').getByText(HTML_TITLE).waitFor()
  await button(dialog, 'Delete').click()
  await button(page, 'Delete theme').click()
  await page.getByText(`Deleted “${HTML_TITLE}”`).waitFor()
  t.strictSame((await footprintOf(site)).themes, [])
  t.notMatch([await page.innerText('main'), ...tab.requests].join(), /marketplace/i)
  t.strictSame(tab.problems, [])
})

t.test('the marketplace installs and updates, and says when it cannot', async (t) => {
  const newer = {
    version: '1.10.0',
    changelog: { '1.0.0': ['First'], '1.10.0': ['Wider pictures'] },
    releases: { '1.10.0': { date: '2025-02-01', breakingChanges: true } },
  }
  const files = {
    '/heron.png': picture,
    '/heron.zip': zipOf(themeFiles({ title: 'heron' })),
    '/owl.zip': zipOf(themeFiles({ title: 'owl', version: newer.version })),
  }
  const registry = await startRegistry(t, files)
  const site = await serve(t, { config: { themeMarketplaceCdn: registry.url } })
  await writeFiles(site.dir, {
    ...inFolder('content/themes/owl/', themeFiles({ title: 'owl', screenshot: 'gone.png' })),
    'content/themes/odd/theme.json': '{"title": {}, "tags": 4, "changelog": [null], "releases": 1}',
  })
  await site.post('/api/themes/switch/owl')
  const tab = await openTab(t, browser, site, '/themes?from=marketplace')
  const { page } = tab
  await page.getByText('themes.json cannot be fetched: the answer was 404').waitFor()
  t.strictSame(tab.problems.splice(0), ['500: /api/themes/marketplace'])

  files['/themes.json'] = [
    listing('heron', { screenshotUrl: 'heron.png' }),
    listing('owl', newer),
    listing('marked', { title: HTML_TITLE, authorUrl: 'javascript:alert(1)', screenshotUrl: 'x' }),
  ]
  await button(page, 'Try again').click()
  await card(page, 'heron')
    .locator('img')
    .evaluate((image) => image.decode())
  await button(card(page, 'heron'), 'Install').click()
  await card(page, 'heron').getByText('Installed').waitFor()
  t.ok(site.app.themes.isInstalled('heron'))
  await checkScreen(t, tab, 'marketplace')

  await button(card(page, HTML_TITLE), 'Details').click()
  const details = page.getByRole('dialog', { name: HTML_TITLE })
  await button(details, 'Install').click()
  await page.getByText('marked.zip cannot be fetched').waitFor()
  t.equal(await details.getByRole('link').count(), 0, "the author's script is no link")
  await checkScreen(t, tab, 'details', ['500: /api/themes/marketplace/install'])
  await button(details, 'Close').click()

  await button(page, 'Installed').click()
  await button(card(page, 'owl'), 'Update').click()
  const notes = await page.getByRole('group', { name: 'Changelog' }).innerText()
  t.match(notes, /^1.10.0\s+1 Feb 2025\s+Breaking changes\s+Wider pictures$/)
  await button(page, 'Update theme').click()
  await card(page, 'owl').getByText('Version 1.10.0').waitFor()
  t.has(site.app.themes.active(), { name: 'owl', info: { version: '1.10.0' } })

  await button(card(page, 'odd'), 'Activate').click()
  await page.getByText(/“odd” cannot be used.*layout.html/).waitFor()
  t.strictSame(tab.problems, ['404: /api/themes/switch/odd'])
})
