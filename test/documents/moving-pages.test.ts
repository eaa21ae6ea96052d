import fc from 'fast-check'
import t from 'tap'
import { inSiblingOrder } from '../../lib/page-tree/navigation.js'
import { redate } from '../../lib/page-tree/redating.js'
import { filesIn } from '../support/documents.js'
import { openSite, VISITOR } from '../support/site.js'

const SEED = 20240425
const [SOON, LATER] = ['2990-01-01T09:00', '2991-01-01T09:00']

const openTree = (t, pages, files = {}) =>
  openSite(t, { files: { ...filesIn('custom', pages), ...files } })
const move = (site, id, body, options?) => site.post(`/api/pages/${id}/move`, body, options)
const treeOf = async (site) => (await site.get('/api/page-tree')).json().data
const idsBelow = (tree, parent) => tree.filter((page) => page.parent === parent).map(({ id }) => id)
const changedIn = (before, after) =>
  after.filter(({ etag }) => !before.some((old) => old.etag === etag)).map(({ id }) => id)

t.test('a move that is refused says why, and writes nothing', async (t) => {
  const site = await openTree(
    t,
    {
      ...{ a: {}, b: { parentPage: 'a' }, c: { parentPage: 'b' }, d: {}, tag: {} },
      ...{ api: { parentPage: 'a' }, lost: { parentPage: 'gone' }, draft: { status: 'draft' } },
      ...{ soon: { publishDate: SOON }, planned: { status: 'draft', publishDate: LATER } },
    },
    filesIn('pages', { normal: {} }),
  )
  const before = await treeOf(site)
  t.match(before.find(({ id }) => id === 'lost').fault, /parent "gone"/)
  for (const [id, body, status, code, options] of [
    ['d', { parent: 'a' }, 401, 'UNAUTHORIZED', VISITOR],
    ['d', { parent: 'a' }, 412, 'CONFLICT', { headers: { 'if-match': '"old"' } }],
    ['none', {}, 404, 'DOCUMENT_NOT_FOUND'],
    ['normal', { parent: 'a' }, 400, 'NOT_IN_TREE'],
    ['d', { parent: 'normal' }, 400, 'PARENT_INVALID'],
    ['a', { parent: 'a' }, 400, 'OWN_PARENT'],
    ['a', { parent: 'c' }, 400, 'PARENT_CYCLE'],
    ['a', { parent: 'd', dryRun: true }, 400, 'TREE_TOO_DEEP'],
    ['api', { parent: null }, 400, 'SLUG_RESERVED'],
    ['d', { parent: 'lost' }, 400, 'MOVE_ORPHANS'],
    ['d', { parent: 'tag' }, 400, 'MOVE_ORPHANS'],
    ['d', { before: 'c' }, 409, 'SIBLING_INVALID'],
    ['d', { before: null }, 409, 'ORDER_IMPOSSIBLE'],
    ['draft', { before: 'planned' }, 409, 'ORDER_IMPOSSIBLE'],
    ['planned', { before: 'soon' }, 409, 'ORDER_IMPOSSIBLE'],
    ['b', { parent: 'draft', confirm: ['b'] }, 409, 'MOVE_UNCONFIRMED'],
    ['soon', { parent: 'draft' }, 409, 'MOVE_UNCONFIRMED'],
    ['lost', { parent: null }, 409, 'MOVE_UNCONFIRMED'],
  ]) {
    const response = await move(site, id, body, options)
    const name = `${id} ${JSON.stringify(body)}`
    t.same([response.statusCode, response.json().code], [status, `AERIE_${code}`], name)
  }
  t.match((await move(site, 'b', { parent: 'soon', dryRun: true })).json().data, {
    url: '/soon/b',
    visibility: ['b', 'c'].map((id) => ({ id, wasPublic: true, publicFrom: `${SOON}:00.000Z` })),
  })
  t.strictSame(await treeOf(site), before)
})

t.test('new dates are written like those beside them, and a way back leaves none', async (t) => {
  const site = await openTree(
    t,
    {
      ...{ a: {}, b: {}, x: { parentPage: 'a', publishDate: '2024-05-01T09:00' } },
      y: { parentPage: 'a', publishDate: '2024-06-01T09:00' },
    },
    { 'settings.json': '{"timezone": "Asia/Tokyo"}' },
  )
  const updated = []
  site.app.hooks.addAction('page_updated', ({ id }) => void updated.push(id))
  await move(site, 'y', { before: 'x' })
  t.match(await site.read('custom/y.md'), 'publishDate: "2024-05-01T08:00"')
  await move(site, 'a', { before: null })
  t.match(await site.read('custom/a.md'), 'publishDate')
  await move(site, 'a', { before: 'b' })
  t.notMatch(await site.read('custom/a.md'), 'publishDate')
  t.strictSame(updated, ['y', 'a', 'a'])
})

t.test('no smaller set of new times gives the order', async (t) => {
  const NOW = 6
  /** By trial: the fewest changes that put `pages` in order after `previous`. */
  function fewest([page, ...rest], previous?) {
    if (!page) return 0
    const costs = Array.from({ length: NOW + 1 }, (_, time) => {
      const tried = { ...page, time }
      if (previous && inSiblingOrder([tried, previous])[0] === tried) return Infinity
      return Number(time !== page.time) + fewest(rest, tried)
    })
    return Math.min(...costs)
  }
  const sibling = fc.record({ title: fc.constantFrom('A', 'B', 'C'), time: fc.nat(NOW) })
  fc.assert(
    fc.property(fc.array(sibling, { minLength: 1, maxLength: 5 }), (drawn) => {
      const pages = drawn.map((page, place) => ({ ...page, id: `p${place}`, slug: `p${place}` }))
      const times = redate(pages, 'p0', NOW)
      const after = pages.map((page) => ({ ...page, time: times.get(page.id) ?? page.time }))
      const isInOrder = inSiblingOrder(after).every((page, place) => page === after[place])
      const isInRange = after.every(({ time }) => time >= 0 && time <= NOW)
      return isInOrder && isInRange && times.size === fewest(pages)
    }),
    { seed: SEED, numRuns: 150 },
  )
  t.pass('in every case')
})

t.test('any run of moves keeps states, planned dates and old addresses', async (t) => {
  const dates = [undefined, undefined, '2020-01-01', '2020-01-01', '1960-05-05', SOON, LATER]
  const page = fc.record({
    title: fc.constantFrom('Ant', 'Bee', 'Ému'),
    status: fc.constantFrom('published', 'published', 'published', 'draft'),
    publishDate: fc.constantFrom(...dates),
  })
  const step = fc.tuple(fc.nat(7), fc.option(fc.nat(7), { freq: 2 }), fc.nat(8))
  const story = fc.tuple(
    fc.array(page, { minLength: 8, maxLength: 8 }),
    fc.array(step, { minLength: 30, maxLength: 30 }),
  )
  const seen = new Set()
  for (const [drawn, steps] of fc.sample(story, { seed: SEED, numRuns: 4 })) {
    const pages = drawn.map((fields, place) => [`p${place}`, JSON.parse(JSON.stringify(fields))])
    const site = await openTree(t, Object.fromEntries(pages))
    const faults = []
    for (const [which, below, place] of steps) {
      const [id, parent] = [`p${which}`, below === null ? null : `p${below}`]
      const old = await treeOf(site)
      const others = idsBelow(old, parent).filter((other) => other !== id)
      const at = place % (others.length + 1)
      const wanted = others.toSpliced(at, 0, id)
      const body = { parent, before: others[at] ?? null }
      let answer = (await move(site, id, body)).json()
      seen.add(answer.code ?? 'moved')
      const confirm = answer.data?.visibility.map((each) => each.id) ?? []
      if (confirm.length > 0) answer = (await move(site, id, { ...body, confirm })).json()
      const now = await treeOf(site)
      const check = (holds, rule) => holds || faults.push(`${id} ${JSON.stringify(body)}: ${rule}`)

      if (answer.code === 'AERIE_ORDER_IMPOSSIBLE') {
        const fixed = old.filter((each) => each.hasFixedDate && wanted.includes(each.id))
        const isTail = wanted.slice(-fixed.length).join() === fixed.map((each) => each.id).join()
        check(fixed.length > 0 && !isTail, 'only what cannot be had is refused')
      }
      if (!answer.success) {
        check(changedIn(old, now).length === 0, 'a refusal writes nothing')
        continue
      }
      check(idsBelow(now, parent).join() === wanted.join(), 'the order is as asked')
      for (const was of old) {
        const is = now.find((each) => each.id === was.id)
        const isRedated = answer.data.redated.some((each) => each.id === was.id)
        const isTold = confirm.includes(was.id)
        check(is.hasFixedDate === was.hasFixedDate, 'no date crosses the present')
        check(!was.hasFixedDate || is.publishDate === was.publishDate, 'a planned date stays')
        check(is.state === was.state || isTold, 'a state changes only if confirmed')
        check(is.etag === was.etag || isRedated || is.url !== was.url, 'no other file changes')
        if (was.state !== 'published' || is.state !== 'published' || is.url === was.url) continue
        seen.add('redirected')
        check((await site.visit(was.url)).headers.location === is.url, 'the old address leads on')
      }
    }
    t.strictSame(faults, [])
  }
  for (const outcome of ['moved', 'redirected', 'AERIE_ORDER_IMPOSSIBLE', 'AERIE_MOVE_UNCONFIRMED'])
    t.ok(seen.has(outcome), `the moves included: ${outcome}`)
})
