import fc from 'fast-check'
import t from 'tap'
import { content, filesIn, slugsOf } from '../support/documents.js'
import { openSite } from '../support/site.js'

const files = filesIn('posts', {
  a: {
    title: 'Éclair',
    publishDate: '2024-01-01',
    price: 3,
    author: 'Editor',
    tags: ['C', 'Sea Birds'],
    hot: true,
  },
  b: {
    title: 'apple',
    publishDate: '2024-02-01',
    price: 10.5,
    tags: ['C++', 'sea-birds'],
    size: { cm: 4 },
  },
  c: {
    title: '50% [off]*',
    publishDate: '2024-03-01',
    price: 'free',
    tags: ['C#', 'CI/CD'],
    hot: false,
  },
  d: {
    title: 'Zest',
    parts: [{ name: 'x' }, { name: 'y' }],
    tags: ['日本', '🦉'],
    category: 'R&D',
  },
  hidden: {
    status: 'draft',
    author: 'Editor',
    publishDate: '2025-01-01',
    price: 3,
    tags: ['SEA BIRDS', 'Secret'],
  },
})

const queries = [
  ['', 'cbad'],
  ['sort=publishDate', 'dabc'],
  ['sort=title', 'cbad'],
  ['sort=price', 'abcd'],
  ['sort=-hot,-title', 'acdb'],
  ['sort=nothing', 'abcd'],
  ['filter[price]=3', 'a'],
  ['filter[price][ne]=3', 'cbd'],
  ['filter[price][gt]=3', 'b'],
  ['filter[price][gte]=3&filter[price][lt]=10.5', 'a'],
  ['filter[price][lte]=100', 'ba'],
  ['filter[price][in]=10.5,free', 'cb'],
  ['filter[price][exists]=false', 'd'],
  ['filter[author]=Editor', 'a'],
  ['filter[author]=editor', ''],
  ['filter[author]=Editor&filter[tags]=c', 'a'],
  ['filter[author]=Editor&filter[price]=4', ''],
  ['filter[hot]=true', 'a'],
  ['filter[size.cm][gte]=4', 'b'],
  ['filter[size][exists]=true', 'b'],
  ['filter[parts.name]=y', 'd'],
  ['filter[title]=apple', 'b'],
  ['filter[title]=Apple', ''],
  ['filter[title][contains]=%C3%A9CL', 'a'],
  ['filter[title][contains]=%25 [off]*', 'c'],
  ['filter[title][contains]=*', 'c'],
  ["filter[a' OR 1 --]=' OR 1 --", ''],
  ['filter[publishDate][gte]=2024-02-01', 'cb'],
  ['filter[publishDate][lt]=2024-02-01', 'a'],
  ['filter[publishDate]=2024-02-01T01:00:00%2B01:00', 'b'],
  ['filter[publishDate][exists]=false', 'd'],
  ['filter[id][in]=a,d,hidden', 'ad'],
  ['filter[id][in][]=a&filter[id][in][]=b,d', 'a'],
  ['filter[url]=/post/b', 'b'],
  ['filter[readingTime]=1&filter[slug][gt]=b', 'cd'],
  ['filter[status]=draft', ''],
  ['filter[tags]=sea birds', 'ba'],
  ['filter[tags]=sea-birds&sort=price', 'ab'],
  ['filter[tags]=sea-birds&filter[tags]=c', 'a'],
  ['filter[tags]=C%2B%2B', 'b'],
  ['filter[tags][in]=cicd,c', 'ca'],
  ['filter[tags][ne]=Sea Birds', 'cd'],
  ['filter[tags]=secret', ''],
  ['filter[tags][in]=sea-birds,c,C%2B%2B', 'ba'],
  ['filter[tags][in]=sea-birds,cicd&sort=title', 'cba'],
  ['filter[tags][in]=sea-birds,cicd&filter[tags]=c', 'a'],
  ['filter[tags]=sea-birds&filter[publishDate][lt]=2024-02-01', 'a'],
  ['filter[tags]=sea-birds&filter[url]=/post/b', 'b'],
  ['filter[tags]=sea-birds&filter[slug][ne]=b', 'a'],
  ['filter[tags]=sea-birds&filter[id][in]=a,c', 'a'],
  ['filter[tags]=sea-birds&filter[createdAt][gt]=2024-01-15&sort=-updatedAt', 'b'],
  ['filter[category]=r-and-d&filter[publishDate][lt]=2030-01-01', ''],
  ['filter[publishDate][ne]=2024-02-01', 'cad'],
  ['filter[author][in]=Editor,Editor,Nobody', 'a'],
  ['filter[category]=r-and-d', 'd'],
]

t.test('filters and sorts', async (t) => {
  const site = await openSite(t, { files })
  for (const [query, slugs] of queries) {
    const { data, meta, error } = (await site.visit(`/api/content/posts?${query}`)).json()
    t.strictSame(
      [data?.map(({ slug }) => slug).join(''), meta?.total, error],
      [slugs, slugs.length, undefined],
      query,
    )
  }
})

t.test('every term keeps its name and has an address of its own', async (t) => {
  const site = await openSite(t, { files })
  const terms = await content(site, 'terms/tags')
  t.match(
    terms.map(({ name, slug, count }) => `${name} ${slug} ${count}`),
    [
      /^C# c-\w{6} 1/,
      'CI/CD cicd 1',
      /^C\+\+ c-\w{6} 1/,
      'sea-birds sea-birds 2',
      'C c 1',
      '日本 日本 1',
      /^🦉 \w{6} 1/,
    ],
  )
  t.equal(new Set(terms.map(({ url }) => url)).size, 7)
  for (const { slug, url, name, count } of terms) {
    t.equal(
      (await slugsOf(site, `posts?filter[tags]=${encodeURIComponent(slug)}`)).length,
      count,
      slug,
    )
    t.has((await content(site, `route?path=${encodeURIComponent(url)}`)).term, { name }, url)
  }
})

t.test('pages', async (t) => {
  const site = await openSite(t, { files })
  const page = async (query) => (await site.visit(`/api/content/posts?limit=3&${query}`)).json()
  const first = await page('')
  t.match(first.meta, { total: 4, page: 1, pageCount: 2, limit: 3, nextCursor: String })
  t.has(await page('page=2'), { data: [{ slug: 'd' }], meta: { page: 2, nextCursor: null } })
  t.has(await page('page=3'), { data: { length: 0 }, meta: { total: 4 } })
  t.match((await page(`sort=title&cursor=${first.meta.nextCursor}`)).error, 'same sort')
})

t.test('a cursor neither skips nor repeats while content changes', async (t) => {
  const fields = fc.record(
    {
      title: fc.constantFrom('a', 'A', 'b', 'é'),
      publishDate: fc.constantFrom('2020-01-01', '2021-01-01'),
      rank: fc.oneof(fc.constantFrom(1, 0.1 + 0.2, 1 / 3, -1e21, 'x', 'X', '', true), fc.integer()),
      tags: fc.subarray(['t']),
    },
    { requiredKeys: ['title'] },
  )
  const documents = fc.sample(fields, { seed: 5, numRuns: 40 }).map((each, n) => [`p${n}`, each])
  const site = await openSite(t, { files: filesIn('posts', Object.fromEntries(documents)) })
  const sorts = ['-publishDate', 'publishDate,-title', 'rank', '-rank,title', '-title,rank', '-id']

  for (const query of sorts.flatMap((sort) => [`sort=${sort}`, `sort=${sort}&filter[tags]=t`])) {
    const whole = await slugsOf(site, `posts?limit=100&${query}`)
    const paged = []
    for (let page = 1; paged.length < whole.length && page < 20; page++) {
      paged.push(...(await slugsOf(site, `posts?limit=7&page=${page}&${query}`)))
    }
    t.strictSame(paged, whole, `${query}, by page`)

    const walked = []
    let [cursor, passing] = ['', undefined]
    do {
      const { data, meta } = (
        await site.visit(`/api/content/posts?limit=7&cursor=${cursor}&${query}`)
      ).json()
      walked.push(...data.map(({ slug }) => slug))
      cursor = meta.nextCursor
      const metadata = {
        title: '0',
        slug: 'passing',
        status: 'published',
        tags: ['t'],
        rank: -2e21,
      }
      if (passing) passing = void (await site.delete(`/api/posts/${passing}`))
      else if (cursor) passing = (await site.post('/api/posts', { metadata })).json().id
    } while (cursor)
    t.strictSame(
      walked.filter((slug) => slug !== 'passing'),
      whole,
      `${query}, by cursor`,
    )
  }
})

t.test('a total equals the number of matches, for any terms and span of dates', async (t) => {
  const PERIOD = 2 ** 32
  // Around the edges of the periods for which totals are kept, and before 1970.
  const moment = fc
    .tuple(fc.integer({ min: -2, max: 3 }), fc.constantFrom(-1, 0, 1, 1e9))
    .map(([period, offset]) => period * PERIOD + offset)
  const post = fc.record({
    time: fc.option(moment, { nil: undefined }),
    tags: fc.subarray(['x', 'y', 'z']),
    status: fc.constantFrom('draft', 'published', 'published'),
  })
  const iso = (time) => new Date(time).toISOString()
  const fieldsOf = ({ time, ...rest }) =>
    time === undefined ? rest : { ...rest, publishDate: iso(time) }
  const posts = fc.sample(post, { seed: 1, numRuns: 60 })
  const site = await openSite(t, { files: filesIn('posts', { ...posts.map(fieldsOf) }) })
  for (const [n, next] of fc.sample(post, { seed: 2, numRuns: 10 }).entries()) {
    posts[n] = { ...next, time: next.time ?? 0 }
    await site.put(`/api/posts/${n}`, { metadata: fieldsOf(posts[n]) })
  }

  const HOLDS = {
    gt: (a, b) => a > b,
    gte: (a, b) => a >= b,
    lt: (a, b) => a < b,
    lte: (a, b) => a <= b,
  }
  const bounds = fc.array(fc.tuple(fc.constantFrom(...Object.keys(HOLDS)), moment), {
    maxLength: 2,
  })
  const queries = fc.tuple(bounds, fc.subarray(['x', 'y', 'z']))
  for (const [span, tags] of fc.sample(queries, { seed: 3, numRuns: 150 })) {
    const query = span.map(([operator, time]) => `filter[publishDate][${operator}]=${iso(time)}`)
    if (tags.length > 0) query.push(`filter[tags][in]=${tags}`)
    const { length } = posts
      .filter(
        ({ status, time }) =>
          status === 'published' && span.every(([operator, bound]) => HOLDS[operator](time, bound)),
      )
      .filter((each) => tags.length === 0 || tags.some((tag) => each.tags.includes(tag)))
    const { data, meta } = (
      await site.visit(`/api/content/posts?limit=100&${query.join('&')}`)
    ).json()
    t.strictSame([data.length, meta.total], [length, length], query.join('&'))
  }
})
