import t from 'tap'
import { openBrowser, openPage } from '../support/browser.js'
import { serveStarter } from './starter.js'

const HTML = '<img src=/none onerror=alert(1)>'
const ITEMS = [
  { title: 'Walks', content: 'Past the heron and on to the mill.', tags: ['coast'] },
  { title: 'Heron', content: 'Grey and still.' },
  { title: 'Café on the Straße', content: `${'word '.repeat(60)}crêpes${' word'.repeat(60)}` },
  { title: HTML, content: HTML, category: HTML, path: 'javascript:alert(1)' },
  { title: 'C++ (1.5)', content: null, tags: [2024] },
  ...Array.from({ length: 25 }, (_, n) => ({ title: `Owl ${n}` })),
].map((item) => ({ path: '/', type: 'post', ...item }))

const { origin } = await serveStarter(t)
const { page, problems } = await openPage(t, await openBrowser(t), origin)
await page.clock.install()
await page.goto('/page/about')
await page.clock.pauseAt(Date.now() + 3_600_000)

const input = page.locator('#query')
const results = page.locator('#found')
const textsOf = (selector) => results.locator(selector).allTextContents()

async function start(options = {}, inside = '') {
  await page.evaluate(
    ([items, options, inside]) => {
      window.box?.destroy()
      document.querySelector('main').innerHTML =
        `<input id="query"><div id="found" style="display: none">${inside}</div>`
      window.box = initializeSearch(window.query, window.found, items, options)
    },
    [ITEMS, options, inside],
  )
}

async function titlesFor(query, milliseconds = 250) {
  await input.fill(query)
  await page.clock.runFor(milliseconds)
  return textsOf('.result-title')
}

t.test('matching', async (t) => {
  await start()
  t.strictSame(await titlesFor('HERON'), ['Heron', 'Walks'], 'titles first, in any case')
  t.strictSame(await titlesFor('mill coast'), ['Walks'], 'every word, in any field')
  t.strictSame(await titlesFor('mill grey'), [])
  t.strictSame(await titlesFor('c++ (1.'), ['C++ (1.5)'], 'no character is an operator')
  t.strictSame(await titlesFor('2024'), ['C++ (1.5)'])
  t.strictSame(await titlesFor('he\u0301ron grey'), ['Heron'])
  await titlesFor('cafe strasse')
  t.strictSame(await textsOf('mark.highlight'), ['Café', 'Straße'])
})

t.test('each option has its default, and can be changed', async (t) => {
  await start()
  t.strictSame(await titlesFor('h'), [])
  t.strictSame(await titlesFor('ow', 249), [])
  await page.clock.runFor(1)
  t.equal((await textsOf('.result-title')).length, 20)
  await titlesFor('crepes')
  t.match(await textsOf('.result-preview'), [/^…(?=.*crêpes).{150}…$/])

  await start({ minQueryLength: 4 })
  t.strictSame([await titlesFor('wal'), await titlesFor('walk')], [[], ['Walks']])

  await start({ debounceDelay: 1000 })
  t.strictSame([await titlesFor('wal', 999), await titlesFor('walk', 999)], [[], []])
  await page.clock.runFor(1)
  t.strictSame(await textsOf('.result-title'), ['Walks'])

  await start({ maxResults: 2, previewLength: 20, highlightClass: 'hit' })
  t.strictSame(await titlesFor('owl'), ['Owl 0', 'Owl 1'])
  await titlesFor('crepes')
  t.strictSame(await textsOf('.result-preview'), ['…word crêpes word wor…'])
  t.strictSame(await textsOf('.hit'), ['crêpes'])

  await start({ caseSensitive: true })
  t.strictSame(await titlesFor('heron'), ['Walks'])
  await start({ searchInContent: false, searchInTags: false })
  t.strictSame([await titlesFor('heron'), await titlesFor('coast')], [['Heron'], []])
})

t.test('leaving closes the results, unless closeOnLeave is off', async (t) => {
  for (const closeOnLeave of [undefined, false]) {
    await start({ closeOnLeave })
    await titlesFor('heron')
    await page.locator('.brand').focus()
    t.equal(await results.isVisible(), closeOnLeave === false)
  }
})

t.test('results go into .search-results-inner if there is one', async (t) => {
  await start({}, '<h2>Found</h2><div class="search-results-inner"></div>')
  await titlesFor('grey')
  t.ok(await results.isVisible())
  t.strictSame(await textsOf('h2, .search-results-inner .result-title'), ['Found', 'Heron'])
})

t.test('HTML in the index or the query stays text', async (t) => {
  await start()
  t.strictSame(await titlesFor(HTML), [HTML])
  t.strictSame(await textsOf('.search-message'), [`1 result for “${HTML}”`])
  t.equal(await page.locator('main img').count(), 0)
  t.equal(await results.locator('a').getAttribute('href'), '#')
})

t.test('an index that fails to load is said so, and tried again', async (t) => {
  await start()
  await page.evaluate((items) => {
    window.box.destroy()
    window.box = initializeSearch(window.query, window.found, async () =>
      window.isBack ? items : Promise.reject(new Error('Offline')),
    )
  }, ITEMS)
  await titlesFor('grey')
  t.match(await results.innerText(), 'not available')
  await page.evaluate('window.isBack = true')
  t.strictSame(await titlesFor('still'), ['Heron'])
})

t.test('destroy() ends a waiting search and all later ones', async (t) => {
  await start()
  t.strictSame(await titlesFor('grey'), ['Heron'])
  await input.fill('mill')
  await page.evaluate('box.destroy()')
  await page.clock.runFor(250)
  t.strictSame(await textsOf('*'), [])
  t.strictSame(await titlesFor('owl'), [])
  t.notOk(await results.isVisible())
  t.equal(await page.locator('main [role=status]').count(), 0)
  t.strictSame(problems, [])
})

t.test('two boxes on one page keep their own options', async (t) => {
  await start({ maxResults: 2 })
  await page.evaluate((items) => {
    const markup = '<input id="other"><div id="others"></div>'
    document.querySelector('main').insertAdjacentHTML('beforeend', markup)
    initializeSearch(window.other, window.others, items, { maxResults: 7 })
  }, ITEMS)
  t.equal((await titlesFor('owl')).length, 2)
  await page.locator('#other').fill('owl')
  await page.clock.runFor(250)
  t.equal(await page.locator('#others .result-title').count(), 7)
})
