import fc from 'fast-check'
import t from 'tap'
import { phrasesOf } from '../../lib/search/words.js'
import { content, filesIn, slugsOf } from '../support/documents.js'
import { openSite } from '../support/site.js'

const files = {
  ...filesIn('posts', {
    often: { title: 'Notes', body: 'heron '.repeat(30) },
    titled: { title: 'A long title that has a heron somewhere in it', body: 'filler '.repeat(500) },
    once: {
      title: 'Marsh',
      body: `${'reed '.repeat(900)}A \`<b>\` & [Heron](https://example.com/hidden) stood. ${'mud '.repeat(90)}`,
    },
    secret: { title: 'Heron', status: 'draft' },
    accents: {
      title: 'Crème brûlée',
      body: 'An der Straße, a nai\u0308ve café—ＷＩＤＥ',
      tags: ['pudding'],
    },
    japanese: { title: '駅前の食堂', body: '焼き魚と味噌汁をiPhoneで注文しました。' },
    chinese: { title: '笔记', body: '我们今天去北京大学参观。' },
    korean: { title: '메모', body: '오늘 서울에서 친구를 만났다'.normalize('NFD') },
  }),
  ...filesIn('pages', { about: { title: 'About', body: 'One heron, and more words' } }),
}

const search = (site, q, more = '') => content(site, `search?q=${encodeURIComponent(q)}${more}`)

const searches = [
  ['CREME BRULEE', 'accents', 'Crème'],
  ['cre\u0300me', 'accents', 'Crème'],
  ['naïve', 'accents', 'nai\u0308ve'],
  ['strasse', 'accents', 'Straße'],
  ['wide', 'accents', 'ＷＩＤＥ'],
  ['pudding', 'accents'],
  ['stood her', 'once', 'Heron'],
  ['her stood'],
  ['hidden'],
  ['味噌', 'japanese', '味噌'],
  ['魚', 'japanese', '魚'],
  ['食堂', 'japanese', '食堂'],
  ['iphone', 'japanese', 'iPhone'],
  ['噌味'],
  ['北京', 'chinese', '北京'],
  ['서울', 'korean', '서울'.normalize('NFD')],
  ['marsh OR crème'],
  ['title:marsh'],
  ['"marsh*', 'once', 'Marsh'],
  ['* " ('],
  [''],
]

t.test('a query finds', async (t) => {
  const site = await openSite(t, { files })
  for (const [q, slug, marked] of searches) {
    const hits = await search(site, q)
    t.strictSame(
      hits.map((hit) => hit.slug),
      slug ? [slug] : [],
      q,
    )
    if (marked) t.match(hits[0].snippet, `<mark>${marked}</mark>`)
  }
})

t.test('titles come first, then the best matches', async (t) => {
  const site = await openSite(t, { files })
  const hits = await search(site, 'heron', '&collection=posts')
  t.strictSame(
    hits.map(({ slug }) => slug),
    ['titled', 'often', 'once'],
  )
  t.has(hits[2], { id: 'once', collection: 'posts', title: 'Marsh', url: '/post/once' })
  t.match(hits[2].snippet, /^…(reed )+A &lt;b&gt; &amp; <mark>Heron<\/mark> stood\.( mud)+…$/)
})

t.test('results are paged, and a cursor holds its place when a better one arrives', async (t) => {
  const site = await openSite(t, { files })
  const all = await slugsOf(site, 'search?q=heron')
  t.strictSame(await slugsOf(site, 'search?q=heron&limit=2&page=2'), all.slice(2))

  const { meta } = (await site.visit('/api/content/search?q=heron&limit=2')).json()
  t.has(meta, { total: 4, pageCount: 2 })
  await site.put('/api/posts/secret', { metadata: { status: 'published' } })
  t.strictSame(
    await slugsOf(site, `search?q=heron&limit=2&cursor=${meta.nextCursor}`),
    all.slice(2),
  )
})

t.test('the end of a long body is searched too', async (t) => {
  const body = `${'Some words here.\n\n'.repeat(70_000)}Zugunruhe`
  const site = await openSite(t, { files: filesIn('posts', { long: { body } }) })
  t.strictSame(await slugsOf(site, 'search?q=zugunruhe'), ['long'])
})

t.test('any query is plain text', async (t) => {
  const site = await openSite(t, { files })
  const syntax = fc.constantFrom(
    '"',
    '*',
    '(',
    ')',
    ':',
    '^',
    '-',
    ' NEAR ',
    ' NOT ',
    '\0',
    '\\',
    'heron',
    '<',
  )
  const q = fc
    .array(fc.oneof(syntax, fc.string({ unit: 'binary', maxLength: 3 })))
    .map((parts) => parts.join(''))
  const isSafe = ({ snippet }) => !/[<>]/.test(snippet.replace(/<\/?mark>/g, ''))
  const property = fc.asyncProperty(q, async (text) => (await search(site, text)).every(isSafe))
  await t.resolves(fc.assert(property, { seed: 6, numRuns: 300 }))
})

t.test('a repeated word is searched for once', async (t) => {
  t.strictSame(phrasesOf('at At dawn at at'), [['at'], ['dawn'], ['at']])
})
