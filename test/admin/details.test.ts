import t from 'tap'
import { openBrowser, PHONE } from '../support/browser.js'
import { markdown, noteOn, openForm } from './details-support.js'
import { checkScreen, HTML_TITLE, serve } from './support.js'

const browser = await openBrowser(t)

const HTML_TERM = '<img src=/none>'

const FILES = {
  'settings.json': '{"timezone": "America/New_York"}',
  'posts/owls.md': markdown('id: owls', 'title: Owls', 'status: published'),
  'posts/hawks.md': markdown('id: hawks', 'title: Hawks', 'category: Field Notes'),
  'posts/html.md': markdown(
    ...['id: html', `title: '${HTML_TITLE}'`, 'status: draft'],
    `tags: ["${HTML_TERM}", Sea Birds]`,
  ),
  'custom/guide.md': markdown('id: guide', 'title: Guide'),
  'custom/setup.md': markdown('id: setup', 'title: Setup', 'parentPage: guide'),
  'custom/deep.md': markdown('id: deep', 'title: Deep', 'parentPage: setup'),
  'custom/archive.md': markdown('id: archive', 'title: Archive'),
}

async function openDetails(t, site, path, options) {
  const form = await openForm(t, browser, site, path, options)
  if (options?.viewport === PHONE) await form.button('Details').click()
  await form.field('Slug').waitFor()
  return form
}

t.test("a post's details, from a browser in another zone", async (t) => {
  const site = await serve(t, { files: FILES })
  const form = await openDetails(t, site, '/posts/owls', { timezoneId: 'Asia/Tokyo' })
  const { page, field, button, combobox } = form
  const { keyboard } = page

  await field('Slug').fill('hawks')
  await page.locator('[aria-invalid]').waitFor()
  t.match(await noteOn(field('Slug')), /slug/i, 'a taken slug shows before any save fails')
  await field('Slug').fill('Night Owls')
  await page.getByText('/post/night-owls').first().waitFor()
  t.match(await noteOn(field('Slug')), 'The old address, /post/owls, will redirect')

  await field('Publish date').fill('2025-03-09')
  await field('Time of Publish date').fill('02:30')
  t.match(await noteOn(field('Publish date')), 'The clocks skip 02:30 that day, so this is 03:30')
  await field('Publish date').fill('2025-11-02')
  await field('Time of Publish date').fill('01:30')
  await button('Use the second').click()

  await form.pick('Category', 'field', 'Field Notes')
  await form.pick('Tags', '<img', HTML_TERM)
  await combobox('Tags').fill('sea-b')
  await page.getByRole('option', { name: 'Sea Birds' }).waitFor()
  await keyboard.press('ArrowDown')
  await keyboard.press('Enter')
  await keyboard.type('night, NIGHT, wrong')
  await keyboard.press('Enter')
  await keyboard.press('Backspace')

  await combobox('Related posts').click()
  await page.getByRole('option', { name: 'Hawks' }).waitFor()
  t.equal(await page.getByRole('option', { name: 'Owls' }).count(), 0, 'not itself')
  await checkScreen(t, form, 'an open list')
  await form.pick('Related posts', 'haw', 'Hawks')
  await form.pick('Related posts', 'onerror', HTML_TITLE)
  await button('Move Hawks down').click()

  await field('Author').fill('A. Writer')
  for (const section of ['Summary', 'Search engines', 'File and API']) await button(section).click()
  await field('Subtitle').fill('After dark')
  await field('Excerpt').fill('One.\nTwo.')
  const preview = page.getByRole('figure', { name: 'Preview of a search result' })
  t.match(await preview.innerText(), /post › night-owls\s+Owls\s+One. Two./)
  await field('SEO description').fill('All about owls.')
  t.match(await preview.innerText(), 'All about owls.')
  await button('Publish changes').click()
  await page.getByText('content/data/posts/night-owls.md').waitFor()
  await page.getByText('/api/content/posts/night-owls').waitFor()
  await checkScreen(t, form, 'every section open')

  t.match(await site.read('posts/night-owls.md'), 'publishDate: "2025-11-02T01:30:00-05:00"')
  const { data } = (await site.visit('/api/content/posts/night-owls')).json()
  t.hasStrict(data, {
    ...{ publishDate: '2025-11-02T06:30:00.000Z', category: 'Field Notes', author: 'A. Writer' },
    ...{ subtitle: 'After dark', excerpt: 'One.\nTwo.', seoDescription: 'All about owls.' },
  })
  t.strictSame(data.tags, [HTML_TERM, 'Sea Birds', 'night'])
  t.match(await site.read('posts/night-owls.md'), 'relatedPosts: ["html", "hawks"]')
  t.equal((await site.visit('/post/owls')).headers.location, '/post/night-owls')
})

t.test('a hand-written post keeps its shapes, on a phone', async (t) => {
  const written = markdown(
    ...['id: odd', 'title: Odd', 'draft: true', 'tags: one, two', 'category: [A, "B, C"]'],
    ...['publishDate: 25/04/2024 9:30 PM', 'featuredImage: https://example.com/a.png'],
    ...['relatedPosts: [gone, hawks]', 'author: 007'],
  )
  const site = await serve(t, { files: { ...FILES, 'posts/odd.md': written } })
  const form = await openDetails(t, site, '/posts/odd', { viewport: PHONE, hasTouch: true })
  const { page, field } = form

  await page.getByText('No longer exists').waitFor()
  await page.waitForFunction('document.querySelector("[type=time]").value === "21:30"')
  t.strictSame(await page.locator('.picker-chip').allInnerTexts(), ['A', 'B, C', 'one', 'two'])
  await checkScreen(t, form, 'the drawer')

  // Passing through every control must change nothing.
  await field('Slug').focus()
  for (let stop = 0; stop < 32; stop++) await page.keyboard.press('Tab')
  await form.save()
  t.equal(await site.read('posts/odd.md'), written)

  await form.combobox('Tags').tap()
  await page.getByRole('option', { name: 'Sea Birds' }).tap()
  await form.combobox('Tags').fill('never')
  await page.keyboard.press('Escape')
  t.ok(await field('Slug').isVisible(), 'Escape closes the list, and not the drawer')
  await form.save()
  t.equal(
    (await site.read('posts/odd.md')).replace(/^updatedAt.*\n/m, '').replace(/"(one.*)"/, '$1'),
    written.replace('one, two', 'one, two, Sea Birds'),
  )
})

t.test("a page's address and template follow its type and parent", async (t) => {
  const site = await serve(t, { files: FILES })
  const form = await openDetails(t, site, '/new/pages')
  const { page, field, combobox } = form
  const template = page.getByRole('group', { name: 'Template' })

  await field('Title').fill('Old news')
  await page.getByText('/page/old-news').first().waitFor()
  await template.getByText('templates/layout.html').waitFor()
  await field('Page type').selectOption('custom')
  await template.getByText('templates/custom.html').waitFor()
  await combobox('Parent').click()
  await page.getByRole('option', { name: 'Guide' }).first().waitFor()
  const offered = page.getByRole('listbox').locator('.picker-option-note')
  t.strictSame(await offered.allInnerTexts(), ['/archive', '/guide', '/guide/setup'])
  await page.getByRole('option', { name: 'Archive' }).click()
  await template.getByText('custom/archive.html').waitFor()
  t.match(await noteOn(field('Slug')), '/archive/old-news')
  await form.save()
  t.match(await site.read('custom/old-news.md'), 'parentPage: "archive"')
  await checkScreen(t, form, 'a nested page')

  await form.go('/pages/guide')
  await combobox('Parent').click()
  await page.getByText('No page can be its parent').first().waitFor()
  await page.keyboard.press('Escape')
  await field('Page type').selectOption('normal')
  await page.getByText('2 pages below this one will have no address').waitFor()
})

t.test('a problem opens the section that hides its field', async (t) => {
  const site = await serve(t, { files: FILES })
  const form = await openDetails(t, site, '/pages/setup')
  const { page, field, button } = form
  await button('Clear Parent').click()
  await button('Place').click()
  let answer
  const isHidden = new Promise((resolve) => (answer = resolve))
  await page.route('**/api/placement/**', (route) => isHidden.then(() => route.continue()))
  await field('Slug').fill('admin')
  await button('General').click()
  answer()
  await page.getByText('This slug is reserved').waitFor()
  t.equal(await button('Place').getAttribute('aria-expanded'), 'false', 'and no other')
})
