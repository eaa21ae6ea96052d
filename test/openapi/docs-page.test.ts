import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import t from 'tap'
import { openDeclaredSite, RECIPES } from '../collections/support.js'
import { axeViolations, listen, openBrowser, openPage, PHONE } from '../support/browser.js'

const MARKUP = `<img src=x onerror="alert(1)"></script>'$(id)`
const notes = {
  label: MARKUP,
  fields: {
    mood: { type: 'select', options: [MARKUP], required: true, description: `\`${MARKUP}\`` },
  },
}
const declarations = { 'recipes.yml': RECIPES, 'notes.yml': JSON.stringify(notes) }
const site = await openDeclaredSite(t, declarations)
const origin = await listen(site)
const browser = await openBrowser(t)

t.test('the page loads nothing else, and can be filtered and followed', async (t) => {
  const { page, problems, requests } = await openPage(t, browser, origin)
  const response = await page.goto('/api/docs#op-listItemsInRecipes')
  t.match(response.headers()['content-security-policy'], /^default-src 'none'/)
  t.notMatch(response.headers()['content-security-policy'], 'unsafe')
  const shown = () => page.locator('details:visible').count()
  t.match(await page.locator('details[open]').innerText(), /filter FiltersInRecipes/)

  await page.keyboard.press('/')
  await page.keyboard.type('recipes DELETE')
  t.equal(await shown(), 2)
  t.strictSame(await page.locator('nav a:visible span').allInnerTexts(), ['Recipes'])
  await page.getByRole('searchbox').fill('no such thing')
  t.match(await page.getByRole('status').innerText(), 'Nothing matches')

  await page.getByRole('searchbox').fill('listItemsInRecipes')
  await page.getByRole('link', { name: 'ItemInRecipes', exact: true }).first().click()
  t.match(await page.locator('#schema-ItemInRecipes[open]').innerText(), /minutes number required/)
  t.strictSame([problems, [...new Set(requests)]], [[], ['/api/docs']])
})

t.test("users' text stays text, in the page and in a command", async (t) => {
  const { page, problems } = await openPage(t, browser, origin, {
    permissions: ['clipboard-read', 'clipboard-write'],
  })
  await page.goto('/api/docs#op-createDocumentInNotes')
  t.equal(await page.locator('#tag-collection-notes h2').innerText(), MARKUP)
  t.equal(await page.locator('img').count(), 0)
  await page.getByRole('button', { name: 'Copy' }).click()
  await page.getByRole('button', { name: 'Copied' }).waitFor()
  const command = await page.evaluate('navigator.clipboard.readText()')
  t.strictSame(problems, [])

  // The shell splits the command, and a stand-in for curl prints the words.
  const script = `curl() { printf '%s\\n' "$@"; }\n${command}`
  const { stdout } = await promisify(execFile)('sh', ['-c', script], {
    env: { ...process.env, AERIE_TOKEN: 'T' },
  })
  const [, method, url, , authorization, , , , body] = stdout.split('\n')
  t.strictSame([url, authorization], [`${origin}/api/collections/notes`, 'Authorization: Bearer T'])
  t.equal(JSON.parse(body).metadata.mood, MARKUP)
  t.equal((await site.request(method, url, JSON.parse(body))).statusCode, 201)

  const { body: html } = await site.visit('/api/docs', { headers: { host: "a'<b>" } })
  t.match(html, 'http://a&#39;\\&#39;&#39;&lt;b&gt;/api/health')
})

t.test('it fits a phone, and is accessible in light and dark', async (t) => {
  const { page } = await openPage(t, browser, origin, { viewport: PHONE })
  await page.goto('/api/docs#op-updateDocumentInRecipes')
  await page.getByRole('searchbox').fill('collections/recipes/{id}')
  t.equal(await page.evaluate('document.documentElement.scrollWidth'), PHONE.width)
  // Axe is slow on hundreds of entries, which are all alike.
  await page.evaluate(
    `document.querySelectorAll('details[hidden]').forEach((each) => each.remove())`,
  )
  t.strictSame(await axeViolations(page), [])
  await page.emulateMedia({ colorScheme: 'dark' })
  t.strictSame(await axeViolations(page, ['color-contrast']), [])
})
