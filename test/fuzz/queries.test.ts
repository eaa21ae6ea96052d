import assert from 'node:assert/strict'
import fc from 'fast-check'
import t from 'tap'
import { toQueryString } from '../../client/query-string.js'
import { fuzz } from '../support/chance.js'
import { filesIn } from '../support/documents.js'
import { openSite } from '../support/site.js'
import { awkwardText } from './generators.js'

const NAMES = ['a', 'A', 'a, b', ' a', '', 'é', '*?[', '%_', "'", '"\\', '10', '9', '東']
const POSTS = Object.fromEntries(
  Array.from({ length: 16 }, (_, n) => [
    `p${n}`,
    {
      ...(n < NAMES.length && { name: NAMES[n] }),
      ...(n % 4 > 0 && { size: (n % 5) * 2.5 - 3 }),
      parts: NAMES.slice(n % 7, (n % 7) + (n % 3)),
      tags: ['birds', 'C++'].slice(n % 3),
      publishDate: `2024-01-0${(n % 3) + 1}`,
      _secret: 'hush',
    },
  ]),
)
const files = filesIn('posts', { ...POSTS, hush: { status: 'draft', name: 'a', size: 2 } })
const site = await openSite(t, { files })
const visit = (path) => site.visit(`/api/content/${path}`)

const [name, size] = [fc.constantFrom(...NAMES), fc.constantFrom(-3, -0.5, 0, 2, 4.5, 1e21)]
const condition = (values, more) =>
  fc.oneof(
    ...Object.entries({ eq: values, ne: values, exists: fc.boolean(), ...more })
      .concat([['in', fc.array(values, { maxLength: 4 })]])
      .map(([operator, operand]) => fc.record({ [operator]: operand })),
  )
const filters = fc.record(
  {
    name: condition(name, { contains: name }),
    parts: condition(name),
    size: condition(size, { gt: size, gte: size, lt: size, lte: size }),
  },
  { requiredKeys: [] },
)

/** docs/content-api.md, for the values that a document has in a field. */
const MEANINGS = {
  eq: (held, value) => held.includes(value),
  ne: (held, value) => !held.includes(value),
  in: (held, values) => held.some((each) => values.includes(each)),
  exists: (held, value) => held.length > 0 === value,
  contains: (held, part) => held.some((each) => each.toLowerCase().includes(part.toLowerCase())),
  gt: (held, value) => held.some((each) => each > value),
  gte: (held, value) => held.some((each) => each >= value),
  lt: (held, value) => held.some((each) => each < value),
  lte: (held, value) => held.some((each) => each <= value),
}

const sorts = fc.subarray(['-size', 'name', 'publishDate', '-parts', 'tags', '-title'])
const lists = fc.tuple(filters, sorts, fc.integer({ min: 3, max: 8 }))
await fuzz(
  t,
  "the client's filters find what a plain search does, page by page",
  lists,
  async ([filter, sort, limit]) => {
    const expected = Object.keys(POSTS).filter((id) =>
      Object.entries(filter).every(([field, condition]) => {
        const [[operator, operand]] = Object.entries(condition)
        return MEANINGS[operator]([POSTS[id][field] ?? []].flat(), operand)
      }),
    )
    const list = async (paging) =>
      (await visit(`posts?${toQueryString({ filter, sort, ...paging })}`)).json()
    const whole = (await list({ limit: 100 })).data.map(({ id }) => id)
    assert.deepEqual(whole.toSorted(), expected.toSorted())

    const paged = []
    for (let cursor; cursor !== null;) {
      const { data, meta } = await list({ limit, cursor })
      assert.equal(meta.total, expected.length)
      paged.push(...data.map(({ id }) => id))
      cursor = meta.nextCursor
    }
    assert.deepEqual(paged, whole)
  },
  60,
)

// prettier-ignore
const field = fc.constantFrom(
  'name', 'size', 'tags', 'category', 'author', 'id', 'slug', 'url', 'status', 'title', 'readingTime',
  'publishDate', 'updatedAt', 'relatedPosts', '_secret', 'parts.0', '__proto__', 'constructor', 'html',
)
const text = fc.oneof(
  awkwardText,
  field,
  fc.constantFrom(
    'true',
    '2024-01-02',
    '0000',
    '9999-12-31T24:00',
    '-0',
    '9'.repeat(400),
    '/post/p1',
  ),
)
const commaList = fc
  .array(fc.tuple(fc.constantFrom('', '-'), fc.oneof(field, field, text)), { maxLength: 3 })
  .map((keys) => keys.map((key) => key.join('')).join())
const operator = fc.constantFrom(
  '',
  '[in][]',
  '[]',
  ...Object.keys(MEANINGS).map((it) => `[${it}]`),
)
const cursorOf = (order, length) =>
  fc
    .array(fc.oneof(text, fc.double(), fc.maxSafeInteger(), fc.constant(null)), {
      minLength: length,
      maxLength: length,
    })
    .map((position) => Buffer.from(JSON.stringify([order, ...position])).toString('base64url'))
const parameter = (name, values) => fc.tuple(fc.constant(name), values)
const shaping = [
  parameter('fields', commaList),
  parameter('include', field),
  parameter('body', fc.constantFrom('html', 'markdown', '')),
]
const paging = [
  parameter('page', fc.constantFrom('2', '1000000000', '0')),
  parameter('limit', fc.constantFrom('1', '100', '1.5')),
]
const filter = fc.tuple(
  fc.tuple(fc.oneof(field, field, text), operator).map(([a, b]) => `filter[${a}]${b}`),
  text,
)
const request = (path, needed, ...others) =>
  fc
    .tuple(fc.tuple(...needed), fc.array(fc.oneof(...others), { maxLength: 3 }))
    .map((parts) => `${path}?${new URLSearchParams(parts.flat())}`)
const requests = fc.oneof(
  request('posts', [filter], filter, filter, parameter('sort', commaList), ...paging, ...shaping),
  request('posts', [parameter('sort', commaList)], filter, fc.tuple(text, text)),
  request('posts', [parameter('cursor', cursorOf('-publishDate', 2))], filter),
  request(
    'posts',
    [parameter('sort', fc.constant('name')), parameter('cursor', cursorOf('name', 2))],
    filter,
  ),
  request(
    'search',
    [parameter('q', text)],
    parameter('cursor', cursorOf('_rank', 2)),
    parameter('collection', text),
    ...paging,
  ),
  request('route', [parameter('path', text)], ...shaping, parameter('preview', text)),
)

await fuzz(
  t,
  'any query is answered or refused by name, and shows nothing hidden',
  requests,
  async (path) => {
    const response = await visit(path)
    const { data, code } = response.json()
    if (response.statusCode === 200) return assert.doesNotMatch(JSON.stringify(data), /hush/)
    const refusals = /^AERIE_(INVALID_QUERY|UNKNOWN_COLLECTION|PATH_NOT_FOUND|PREVIEW_GONE)$/
    assert.match(code, refusals, JSON.stringify(site.log.at(-1)))
  },
  400,
)
