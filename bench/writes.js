import assert from 'node:assert/strict'
import { readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { spread } from './corpus.js'
import { againstCeiling, inTurns, Load } from './load.js'
import { ROTATED_POSTS } from './questions.js'
import { askEach, pathsOf, REPEATED } from './reads.js'
import { ask, signIn, startAerie, untilIdle } from './servers.js'

const SAVE_EVERY_MS = 100
const PREFIX = 'new-'

/** A published post with a body of about 4 KB. */
export function newPost({ published }, name) {
  const { category, tags, excerpt, body } = published.find(
    (post) => Math.abs(post.body.length - 4096) < 100,
  )
  const metadata = { title: `New ${name}`, slug: PREFIX + name, status: 'published' }
  return { metadata: { ...metadata, category, tags, excerpt }, content: body }
}

/** Every second save edits a post that is being read, and the others each add one. */
function savesOn(server, corpus, authorization) {
  const headers = { authorization, 'content-type': 'application/json' }
  const send = (method, path, body) =>
    ask(server, path, { method, headers, body: JSON.stringify(body) })
  const read = spread(corpus.published, ROTATED_POSTS)
  let count = 0

  function save() {
    if (++count % 2) return send('POST', '/api/posts', newPost(corpus, `beside-${count}`))
    const { id, body } = read[count % read.length]
    return send('PUT', `/api/posts/${id}`, { content: `${body}\nEdit ${count}.\n` })
  }

  return async function meanwhile(work) {
    let isDone = false
    const result = work.finally(() => (isDone = true))
    const saves = []
    // Saves start by the clock, so a slow one does not thin them out.
    for (const began = performance.now(); !isDone;) {
      saves.push(save())
      await pause(began + saves.length * SAVE_EVERY_MS - performance.now())
    }
    await Promise.all(saves)
    return result
  }
}

async function measureCreation(server, corpus, authorization) {
  const post = newPost(corpus, 'post-{n}')
  const load = new Load(corpus, server, {
    paths: ['/api/posts'],
    body: JSON.stringify(post),
    headers: [`Authorization: ${authorization}`, 'Content-Type: application/json'],
    connections: 8,
  })
  const answer = JSON.stringify({ success: true, id: String(Date.now()) })
  const figure = await againstCeiling(corpus, load, answer.length)

  const stored = readdirSync(corpus.folder).filter((name) => name.startsWith(`${PREFIX}post-`))
  assert.ok(stored.length >= load.answered, 'A post was acknowledged and not stored')
  for (const name of stored) {
    assert.ok(readFileSync(join(corpus.folder, name), 'utf8').includes(post.content.trim()))
  }
  const { meta } = JSON.parse(await ask(server, '/api/content/posts'))
  assert.equal(
    meta.total,
    readdirSync(corpus.folder).length - corpus.size + corpus.published.length,
  )
  return figure
}

export async function* measureWrites(corpus) {
  const server = await startAerie(corpus)
  try {
    await untilIdle(server)
    const authorization = await signIn(server)
    const withSaves = savesOn(server, corpus, authorization)
    for (const [name, questionsFor] of Object.entries(REPEATED)) {
      const questions = questionsFor(corpus)
      await askEach(server, questions)
      const load = new Load(corpus, server, { paths: pathsOf(questions) })
      const figure = await inTurns(
        () => withSaves(load.run()),
        () => load.run(),
      )
      yield { name: `${name}, with ten saves a second and without`, ...figure }
    }
    yield { name: 'Creating posts', ...(await measureCreation(server, corpus, authorization)) }
  } finally {
    await server.stop()
    for (const name of readdirSync(corpus.folder)) {
      if (name.startsWith(PREFIX)) rmSync(join(corpus.folder, name))
    }
  }
}
