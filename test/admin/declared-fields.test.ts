import { join } from 'node:path'
import t from 'tap'
import { RECIPES } from '../collections/support.js'
import { png } from '../media/pictures.js'
import { openBrowser } from '../support/browser.js'
import { makeSiteFolder, writeDeep } from '../support/site.js'
import { markdown, noteOn, openForm } from './details-support.js'
import { checkScreen, HTML_TITLE, serve } from './support.js'

const browser = await openBrowser(t)

const MORE_FIELDS = `  shoppingList: list
  source: { type: object, fields: { name: text, year: number } }
`

async function serveRecipes(t, files) {
  const dir = await makeSiteFolder(t, {
    files: {
      'settings.json': '{"timezone": "Europe/Lisbon"}',
      'posts/story.md': markdown('id: story-id', `title: '${HTML_TITLE}'`),
      ...files,
    },
  })
  await writeDeep(join(dir, 'content/collections/recipes.yml'), RECIPES + MORE_FIELDS)
  await writeDeep(join(dir, 'content/uploads/images/bowl-0123456789abcdef.png'), await png())
  return serve(t, { dir })
}

t.test('an entry with every type of field reaches its file and the content API', async (t) => {
  const site = await serveRecipes(t)
  const form = await openForm(t, browser, site, '/new/recipes')
  const { page, field, button } = form
  const { keyboard } = page

  await field('Title').fill('Soup')
  await field('Minutes').pressSequentially('12.50')
  t.equal(await field('Minutes').inputValue(), '12.50', 'typing is not rewritten')
  t.equal(await field('Course').inputValue(), 'main', 'the default')
  await field('Course').selectOption('starter')
  await form.pick('Story', 'onerror', HTML_TITLE)
  await field('Vegan').check()
  await field('Tasted').fill('2024-07-01')
  await field('Tips').fill('Serve **hot**.')
  await field('Name').fill('Gran')
  await button('Choose or drop a file').click()
  await page.getByRole('dialog').getByText('bowl').first().click()
  await page.getByRole('dialog').waitFor({ state: 'detached' })

  for (const item of ['leek', 'salt', 'potato']) {
    await button('Add to Shopping list').click()
    await keyboard.type(item)
  }
  await button('Remove Shopping list item 2').click()
  await button('Move Shopping list item 2 up').press('Enter')
  await button('Add to Shopping list').click()
  for (const text of ['Boil', 'Chop']) {
    await button('Add to Steps').click()
    await keyboard.type(text)
  }
  await button('Move Steps item 1 down').click()
  await button('Add to Steps').click()
  await form.save()
  await checkScreen(t, form, 'a row that is still blank causes no refusal')

  const third = page.getByRole('group', { name: 'Steps item 3' })
  await third.getByRole('combobox', { name: 'See' }).fill('soup')
  await keyboard.press('Enter')
  await third.getByRole('button', { name: 'Clear See' }).waitFor()
  await keyboard.press('Control+s')
  await third.getByText('Text is required.').waitFor()
  await third.getByLabel('Text').fill('Serve')
  await form.save()
  await field('Tasted').fill('2019-07-01')
  await keyboard.press('Control+s')
  await page.getByText('Tasted must not be before').waitFor()
  t.equal(await noteOn(field('Tasted')), 'Tasted must not be before 2020-01-01.')
  t.notMatch(await site.read('recipes/soup.md'), '2019-07-01')
  const refusals = form.problems.filter((problem) => problem.startsWith('400: /api/collections'))
  await checkScreen(t, form, 'a rule that the server holds to', refusals)

  await field('Tasted').fill('2024-07-01')
  await field('Code').fill('AB1')
  await button('Publish…').click()
  await button('Publish now').click()
  await page.getByText('Published', { exact: true }).first().waitFor()
  const file = await site.read('recipes/soup.md')
  for (const line of [
    'minutes: 12.5',
    'vegan: true',
    'tasted: "2024-07-01"',
    'story: "story-id"',
  ]) {
    t.match(file, `\n${line}\n`)
  }
  const { data } = (await site.visit('/api/content/recipes/soup')).json()
  t.hasStrict(data, {
    ...{ minutes: 12.5, course: 'starter', story: 'story-id', code: 'AB1', vegan: true },
    tasted: '2024-06-30T23:00:00.000Z',
    photo: { id: '0123456789abcdef' },
    source: { name: 'Gran' },
  })
  t.match(data.tipsHtml, '<strong>hot</strong>')
  t.strictSame(data.shoppingList, ['potato', 'leek'])
  t.strictSame(data.steps, [{ text: 'Chop' }, { text: 'Boil' }, { see: data.id, text: 'Serve' }])
})

t.test('odd values in a hand-written entry are shown, and stay as they are', async (t) => {
  const written = markdown(
    ...['id: odd', 'title: Odd', 'status: draft', 'minutes: ten', 'course: brunch', 'code: 12'],
    ...['story: story', 'vegan: "mostly"', 'tasted: April 25th, 2024 9:30 PM UTC', 'tips: [a, b]'],
    ...['photo: { src: a.png }', 'shoppingList: leek', 'source:', '  name: Gran', '  page: 4'],
    ...['steps:', '  - just text', '  - { text: Boil, see: gone }'],
  )
  const site = await serveRecipes(t, { 'recipes/odd.md': written })
  const form = await openForm(t, browser, site, '/collections/recipes/odd')
  const { page, field } = form

  await page.getByText('No longer exists').waitFor()
  await page.waitForFunction('document.querySelector("[type=time]").value')
  const labels = ['Minutes', 'Course', 'Code', 'Tasted', 'Time of Tasted', 'Shopping list item 1']
  t.strictSame(await Promise.all(labels.map((label) => field(label).inputValue())), [
    ...['ten', 'brunch', '12'],
    ...['2024-04-25', '22:30', 'leek'],
  ])
  t.strictSame(await page.locator('.value-misfit code').allInnerTexts(), [
    ...['"mostly"', '{"src":"a.png"}'],
    ...['["a","b"]', '"just text"'],
  ])
  await form.button('Clear Story').waitFor()

  await field('Minutes').fill('-')
  await field('Tasted').press('Backspace')
  await field('Name').fill('Nan')
  t.match(await noteOn(field('Minutes')), 'it stays ten')
  t.match(await noteOn(field('Tasted')), 'not complete')
  await form.save()
  t.equal(await field('Minutes').inputValue(), '-', 'a save leaves half a number alone')
  t.equal(await form.combobox('Story').inputValue(), HTML_TITLE, 'a slug is a reference too')
  t.equal(
    (await site.read('recipes/odd.md')).replace(/^updatedAt.*\n/m, '').replace('"Nan"', 'Nan'),
    written.replace('Gran', 'Nan'),
  )
  await checkScreen(t, form, 'odd values')
})
