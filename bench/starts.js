import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { newest } from './questions.js'
import { median } from './report.js'
import { ask, residentMegabytes, startAerie, startCeiling, untilIdle } from './servers.js'

const STARTS = 9
const IDLE_MS = 3000

/** From the launch to the first answer. `then` may look at the server before it is stopped. */
async function timeStart(start, { path, check }, then) {
  const began = performance.now()
  const server = await start()
  try {
    const text = await ask(server, path)
    const seconds = (performance.now() - began) / 1000
    check?.(text)
    return { seconds, found: await then?.(server) }
  } finally {
    await server.stop()
  }
}

export async function* measureStarts(corpus) {
  const aerie = (then) => timeStart(() => startAerie(corpus), newest(corpus)[0], then)
  const bare = (then) => timeStart(() => startCeiling(4096), { path: '/' }, then)

  rmSync(join(corpus.site, '.aerie'), { recursive: true, force: true })
  yield { name: 'First start', value: (await aerie(untilIdle)).seconds, unit: 's' }

  const rounds = []
  while (rounds.length < STARTS) rounds.push([(await aerie()).seconds, (await bare()).seconds])
  const [value, baseline] = [0, 1].map((side) => median(rounds.map((round) => round[side])))
  yield { name: 'Second start', value, baseline, unit: 's' }

  const idleMemory = (server) => pause(IDLE_MS).then(() => residentMegabytes(server))
  const [own, least] = [(await aerie(idleMemory)).found, (await bare(idleMemory)).found]
  yield { name: 'Memory when idle', value: own, baseline: least, unit: 'MB' }
}
