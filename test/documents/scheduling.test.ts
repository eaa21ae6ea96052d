import FakeTimers from '@sinonjs/fake-timers'
import t from 'tap'
import { content, filesIn } from '../support/documents.js'
import { openSite } from '../support/site.js'

const DUE = Date.parse('2030-06-01T09:00:00Z')
const soon = { publishDate: '2030-06-01T09:00', tags: ['owls'], body: 'Embargoed' }
const files = {
  ...filesIn('posts', { old: { publishDate: '2020-01-01', relatedPosts: ['soon'] }, soon }),
  ...filesIn('custom', { launch: soon, child: { parentPage: 'launch' } }),
}

/** How many things each public view shows of the scheduled documents. */
async function views(site) {
  const total = async (path) => (await site.visit(`/api/content/${path}`)).json().meta.total
  return {
    list: (await total('posts')) - 1,
    filtered: await total('posts?filter[tags]=owls'),
    search: await total('search?q=embargoed&collection=posts'),
    terms: (await content(site, 'terms/tags')).length,
    item: Number((await content(site, 'posts/soon')) !== undefined),
    include: (await content(site, 'posts/old?include=relatedPosts')).relatedPosts.length,
    tree: (await content(site, 'tree')).length,
    child: Number((await content(site, 'route?path=/launch/child')) !== undefined),
  }
}

async function openBeforeDue(t) {
  const clock = FakeTimers.install({ now: DUE - 1, toFake: ['Date'] })
  t.teardown(() => clock.uninstall())
  const site = await openSite(t, { files })
  const shows = async (count) => {
    const found = await views(site)
    t.strictSame(found, Object.fromEntries(Object.keys(found).map((view) => [view, count])))
  }
  await shows(0)
  return { site, clock, shows }
}

t.test('a scheduled document shows everywhere at its time, with no save', async (t) => {
  const { site, clock, shows } = await openBeforeDue(t)
  t.equal((await site.get('/api/posts?status=published')).json().meta.total, 2, 'editors see it')
  clock.setSystemTime(DUE)
  await shows(1)
  clock.setSystemTime(DUE - 1)
  await shows(0)
})

t.test('it shows though its time came while the server was down', async (t) => {
  const { site, clock, shows } = await openBeforeDue(t)
  await site.restart(() => clock.setSystemTime(DUE + 1000))
  await shows(1)
  t.equal(site.app.documents.parsed, 0)
})
