import { setImmediate as nextTurn } from 'node:timers/promises'
import { digestOf } from '../../../lib/digest.js'

export const MAX_FILE_BYTES = 100_000

export const change = (path, text, replaced?) => ({
  path,
  bytes: text === null ? null : Buffer.from(text),
  replaces: replaced === undefined ? null : digestOf(replaced),
})

export const commit = (source, ...changes) => source.exclusively((writer) => writer.commit(changes))

async function listOf(source, path = '') {
  const entries = []
  for await (const entry of source.list(path)) entries.push(entry)
  return entries.sort((a, b) => (a.path < b.path ? -1 : 1))
}

/** Needs a turn. */
async function textsIn(source) {
  const texts = {}
  for (const { path } of await listOf(source)) texts[path] = String((await source.read(path)).bytes)
  return texts
}

export const textsOf = (source) => source.steadily(() => textsIn(source))

/** What every Source must do. `openEmpty` gives a new one. */
export async function testSource(t, openEmpty) {
  async function open(t, texts = {}) {
    const source = await openEmpty(t)
    await commit(source, ...Object.entries(texts).map(([path, text]) => change(path, text)))
    return source
  }

  t.test('a commit stores all of its changes, then tells the followers', async (t) => {
    const source = await open(t, { a: 'A', b: 'B' })
    const heard = []
    await source.exclusively(async (writer) => {
      source.follow(async (paths) => void heard.push([paths, await textsIn(source)]))
      await writer.commit([change('a', null, 'A'), change('b', 'B2', 'B'), change('c', 'C')])
    })
    t.strictSame(heard[0], [['a', 'b', 'c'], { b: 'B2', c: 'C' }])
  })

  t.test('a commit stores nothing if one of its files is not as expected', async (t) => {
    const source = await open(t, { a: 'A', b: 'B' })
    const stale = [
      change('b', 'new', 'older'),
      change('b', 'new'),
      change('b', null, 'older'),
      change('c', 'new', 'gone'),
    ]
    for (const each of stale) {
      await t.rejects(commit(source, change('a', 'A2', 'A'), each), { code: 'AERIE_FILE_CHANGED' })
      t.strictSame(await textsOf(source), { a: 'A', b: 'B' })
    }
  })

  t.test('any bytes come back as they were, under any name', async (t) => {
    const files = {
      'posts/every-byte.md': Buffer.from(Array.from({ length: 256 }, (_, n) => n)),
      'posts/東京 50%_\'"{a,b}.md': Buffer.from('\uFEFF---\r\ntitle: é\r\n---\r\n', 'utf16le'),
      'posts/NULL': Buffer.alloc(0),
    }
    const source = await open(t, files)
    for (const [path, bytes] of Object.entries(files)) {
      t.strictSame((await source.steadily(() => source.read(path))).bytes, bytes, path)
    }
    t.equal(await source.steadily(() => source.read('posts/none.md')), undefined)
  })

  t.test('a list has what is at or below a path, and nothing beside it', async (t) => {
    const paths = ['posts-old/a', 'posts.md', 'posts/B/c', 'posts/a', 'posts0', 'postsx/a']
    const source = await open(t, Object.fromEntries(paths.map((path) => [path, 'x'])))
    const at = async (path) =>
      (await source.steadily(() => listOf(source, path))).map((e) => e.path)
    t.strictSame(await at(''), paths)
    t.strictSame(await at('posts'), ['posts/B/c', 'posts/a'])
    t.strictSame(await at('posts/a'), ['posts/a'])
    t.strictSame(await at('post'), [])
  })

  t.test('a version changes with the bytes, and is the same in a list', async (t) => {
    const source = await open(t, { a: 'One' })
    const versions = () =>
      source.steadily(async () => [
        (await source.read('a')).version,
        (await listOf(source))[0].version,
      ])
    const [read, listed] = await versions()
    t.equal(read, listed)
    await commit(source, change('a', 'Another', 'One'))
    t.not((await versions())[0], read)
  })

  t.test('a file over the limit is listed, and refused by name', async (t) => {
    const source = await open(t, {
      at: 'x'.repeat(MAX_FILE_BYTES),
      over: 'x'.repeat(MAX_FILE_BYTES + 1),
    })
    await source.steadily(async () => {
      source.expect?.(['at', 'over'])
      t.equal((await source.read('at')).bytes.length, MAX_FILE_BYTES)
      await t.rejects(source.read('over'), /larger than the limit/)
      t.equal((await listOf(source)).length, 2)
    })
  })

  t.test('files that were expected read as any others do', async (t) => {
    const paths = Array.from({ length: 450 }, (_, n) => `posts/${n}.md`)
    const textOf = (path, n) => (n % 100 === 7 ? undefined : path.repeat(n % 150 === 0 ? 6000 : 1))
    const texts = paths.map(textOf)
    const stored = paths.map((path, n) => [path, texts[n]]).filter(([, text]) => text)
    const source = await open(t, Object.fromEntries(stored))
    const read = []
    await source.steadily(async () => {
      source.expect?.(paths)
      for (const path of paths) read.push((await source.read(path))?.bytes.toString())
    })
    t.strictSame(read, texts)
  })

  t.test('turns do not overlap, and one that fails does not stop the next', async (t) => {
    const source = await open(t, { count: '0' })
    const add = () =>
      source.exclusively(async (writer) => {
        const before = String((await source.read('count')).bytes)
        await nextTurn()
        await writer.commit([change('count', String(Number(before) + 1), before)])
      })
    const failing = t.rejects(
      source.exclusively(() => Promise.reject(new Error('Refused'))),
      /Refused/,
    )
    await Promise.all([failing, ...Array.from({ length: 10 }, add)])
    t.strictSame(await textsOf(source), { count: '10' })
  })

  t.test('paths that a follower failed to take in are offered again', async (t) => {
    const source = await open(t)
    const heard = []
    source.follow(async (paths) => {
      if (heard.push(paths) === 1) throw new Error('Not now')
    })
    await t.rejects(commit(source, change('a', 'A')), /saved, but does not show yet/)
    await source.exclusively(async () => undefined)
    t.ok(heard[1].includes('a'))
  })
}
