import { SaxesParser } from 'saxes'
import t from 'tap'
import { sitemapParts, xmlSitemapOf } from '../../lib/website/sitemaps.js'
import { filesIn } from '../support/documents.js'
import { openThemedSite } from '../support/theme.js'

/** The elements of a document, from a parser that refuses anything but well-formed XML. */
function elementsOf(xml) {
  const [all, open] = [[], []]
  const parser = new SaxesParser()
  parser.on('opentag', ({ name, attributes }) => {
    open.push({
      path: [...open.map((each) => each.name), name].join('/'),
      name,
      ...attributes,
      text: '',
    })
    all.push(open.at(-1))
  })
  parser.on('text', (text) => open.length > 0 && (open.at(-1).text += text))
  parser.on('closetag', () => open.pop())
  parser.write(xml).close()
  return (ending) => all.filter(({ path }) => `/${path}`.endsWith(`/${ending}`))
}
const texts = (elements) => elements.map(({ text }) => text)

const files = {
  ...filesIn('posts', {
    né: {
      slug: 'né',
      title: 'A & <B> ]]> \v',
      author: 'Editor',
      publishDate: '2024-02-01',
      updatedAt: '2024-03-01T00:00:00.000Z',
      category: 'R&D',
      tags: ['Sea Birds'],
      featuredImage: { url: '/images/a.JPG' },
      body: `${'&'.repeat(200)}\v [up](other) [root](/page/about?a&b) ![](../a.png) [out](https://other.example/) [amp](<a&b/../it's>)`,
    },
    old: { excerpt: 'Short' },
    draft: { status: 'draft', updatedAt: '2025-01-01T00:00:00.000Z' },
    later: { publishDate: '2999-01-01', tags: ['soon'] },
  }),
  ...filesIn('pages', { about: {} }),
  ...filesIn('custom', { docs: {}, setup: { parentPage: 'docs' }, homepage: {} }),
}
const BASE = 'https://example.com'
const ADDRESSES = [
  '',
  '/post/n%C3%A9',
  '/post/old',
  '/docs',
  '/docs/setup',
  '/page/about',
  '/category/r-and-d',
  '/tag/sea-birds',
  '/rss.xml',
]

t.test('a site with posts', async (t) => {
  const site = await openThemedSite(
    t,
    {},
    { files, settings: { siteUrl: `${BASE}/`, rssSiteLanguage: 'pt' } },
  )

  t.test('the feed', async (t) => {
    const { body, headers } = await site.visit('/rss.xml')
    t.match(headers['content-type'], /^application\/xml/)
    const find = elementsOf(body)
    const wanted = {
      'channel/title': ['Birds'],
      'channel/link': [BASE],
      language: ['pt'],
      'channel/pubDate': ['Thu, 01 Feb 2024 00:00:00 GMT'],
      lastBuildDate: ['Fri, 01 Mar 2024 00:00:00 GMT'],
      'item/title': ['A & <B> ]]>', 'old'],
      guid: [`${BASE}/post/n%C3%A9`, `${BASE}/post/old`],
      'dc:creator': ['Editor'],
      'item/description': [`${'&'.repeat(157)}...`, 'Short'],
    }
    for (const [path, values] of Object.entries(wanted))
      t.strictSame(texts(find(path)), values, path)
    t.has(find('atom:link'), [{ href: `${BASE}/rss.xml`, rel: 'self' }])
    t.has(find('category'), [
      { text: 'R&D', domain: `${BASE}/category/r-and-d` },
      { text: 'Sea Birds' },
    ])
    t.has(find('enclosure'), [{ url: `${BASE}/content/uploads/images/a.JPG`, type: 'image/jpeg' }])
    t.strictSame(find('content:encoded')[0].text.match(/(?<=(href|src)=")[^"]+/g), [
      `${BASE}/post/other`,
      `${BASE}/page/about?a&#x26;b`,
      `${BASE}/a.png`,
      'https://other.example/',
      `${BASE}/post/it&#39;s`,
    ])
  })

  t.test('the sitemaps', async (t) => {
    const find = elementsOf((await site.visit('/sitemap.xml')).body)
    t.strictSame(
      texts(find('loc')),
      ADDRESSES.map((path) => BASE + path),
    )
    t.strictSame(texts(find('priority')).join(), '1.0,0.8,0.8,0.6,0.6,0.7,0.6,0.5,0.4')
    t.strictSame(texts(find('lastmod')), ['2024-03-01T00:00:00.000Z'])

    const { body } = await site.visit('/sitemap.html')
    t.strictSame(body.match(/(?<=<a href=")[^"]+/g), ['/', ...ADDRESSES.slice(1)])
    t.match(body, 'A &amp; &lt;B&gt;')
    t.equal(
      (await site.visit('/robots.txt')).body,
      `User-agent: *\nAllow: /\nSitemap: ${BASE}/sitemap.xml\nSitemap: ${BASE}/rss.xml\n`,
    )
  })

  t.test('a sitemap over the limit is split, at any size', async (t) => {
    const sceneAt = (address) => site.app.website.sceneFor({ address })
    const locsAt = async (address, size) =>
      texts(elementsOf((await xmlSitemapOf(sceneAt(address), size)).body)('loc'))
    for (const size of [1, 2, 4, 8]) {
      const parts = sitemapParts(sceneAt('/'), size)
      t.equal(parts.length, Math.ceil(9 / size))
      t.strictSame(
        await locsAt('/sitemap.xml', size),
        parts.map((path) => BASE + path),
      )
      t.strictSame(
        (await Promise.all(parts.map((part) => locsAt(part, size)))).flat(),
        ADDRESSES.map((path) => BASE + path),
      )
    }
  })
})

t.test(
  'without posts there is no feed, and without siteUrl the request gives the origin',
  async (t) => {
    const site = await openThemedSite(t, {})
    t.equal((await site.visit('/rss.xml')).statusCode, 404)
    const { body } = await site.visit('/robots.txt', { headers: { host: 'birds.example' } })
    t.equal(body, 'User-agent: *\nAllow: /\nSitemap: http://birds.example/sitemap.xml\n')
  },
)

t.test('the feed has the fifty newest posts', async (t) => {
  const posts = Array.from({ length: 52 }, (_, n) => [
    `p${n}`,
    { publishDate: `${1970 + n}-01-01` },
  ])
  const site = await openThemedSite(t, {}, { files: filesIn('posts', Object.fromEntries(posts)) })
  const titles = texts(elementsOf((await site.visit('/rss.xml')).body)('item/title'))
  t.strictSame([titles.length, titles[0], titles.at(-1)], [50, 'p51', 'p2'])
})

t.test('a long post has only its summary in the feed', async (t) => {
  const posts = {
    long: { body: 'Word '.repeat(100_001) },
    short: { excerpt: `a${' '.repeat(200_000)}b` },
  }
  const site = await openThemedSite(t, {}, { files: filesIn('posts', posts) })
  const find = elementsOf((await site.visit('/rss.xml')).body)
  t.match(texts(find('item/description')), [/^Word Word/, /^a +b$/])
  t.strictSame(texts(find('content:encoded')), ['<p>Text.</p>'])
})

t.test('any text leaves the feed well-formed, in every field', async (t) => {
  const samples = [
    'a & b',
    '<![CDATA[ x ]]> ]]>  y',
    'a]]',
    'a\u0001\uffffb',
    '"a" &amp; <b',
    "a ]]> <'",
  ]
  const posts = samples.map((text, n) => [
    `p${n}`,
    { title: text, author: text, excerpt: text, tags: [text], body: text },
  ])
  const files = filesIn('posts', Object.fromEntries(posts))
  const site = await openThemedSite(t, {}, { files, settings: { siteTitle: samples[1] } })
  const find = elementsOf((await site.visit('/rss.xml')).body)
  const wanted = samples.with(3, 'a  b')
  for (const path of ['item/title', 'dc:creator', 'item/description', 'category'])
    t.strictSame(texts(find(path)), wanted, path)
  t.strictSame(texts(find('channel/title')), [samples[1]])
})
