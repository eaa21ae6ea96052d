import assert from 'node:assert/strict'
import { spread } from './corpus.js'
import { againstCeiling, Load } from './load.js'
import { inCategoryBefore, newest, pages, posts, searches, withAnyTag } from './questions.js'
import { ask, residentMegabytes, startAerie, untilIdle } from './servers.js'

export const REPEATED = { 'A list': newest, 'One post': posts, 'One page': pages }

const NEW = {
  'A list by category and date': inCategoryBefore,
  'A list by any of three tags': withAnyTag,
  'A ranked search': searches,
}
const CHECKED = 20

/** Checks each answer, and resolves to their mean size. */
export async function askEach(server, questions) {
  let bytes = 0
  for (const { path, check } of questions) {
    const text = await ask(server, path)
    check(text)
    bytes += Buffer.byteLength(text)
  }
  return bytes / questions.length
}

export const pathsOf = (questions) => questions.map(({ path }) => path)

export async function* measureReads(corpus) {
  const server = await startAerie(corpus)
  try {
    await untilIdle(server)
    for (const [name, questionsFor] of Object.entries(REPEATED)) {
      const questions = questionsFor(corpus)
      const bytes = await askEach(server, questions)
      const load = new Load(corpus, server, { paths: pathsOf(questions) })
      yield { name: `${name}, asked before`, ...(await againstCeiling(corpus, load, bytes)) }
      await askEach(server, questions)
    }

    for (const [name, questionsFor] of Object.entries(NEW)) {
      const all = questionsFor(corpus)
      const checked = new Set(spread(all, CHECKED))
      const paths = pathsOf(all.filter((question) => !checked.has(question)))
      assert.equal(new Set(paths).size, paths.length, 'A question is repeated')
      const load = new Load(corpus, server, { paths })
      const figure = await againstCeiling(corpus, load, await askEach(server, [...checked]))
      assert.ok(load.sent <= paths.length, 'The new questions ran out')
      yield { name: `${name}, never asked before`, ...figure }
    }
    yield { name: 'Memory after those reads', value: residentMegabytes(server), unit: 'MB' }
  } finally {
    await server.stop()
  }
}
