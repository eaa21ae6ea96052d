import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { mkdtempSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { benchFile } from './corpus.js'
import { median } from './report.js'
import { onCore, startCeiling } from './servers.js'

const [WARM_UP_ROUNDS, ROUNDS] = [2, 5]
const SECONDS = 2

/** `wrk` on the second core. Each run goes on in the list of paths where the last one stopped. */
export class Load {
  /** Counts the requests that were under way when a run ended, too. */
  sent = 0
  answered = 0
  #command
  #files
  #connections

  constructor({ dir }, { url }, { paths, body, headers = [], connections = 32 }) {
    const folder = mkdtempSync(join(dir, 'load-'))
    this.#files = [paths.join('\n'), body ?? []].flat().map((text, n) => {
      writeFileSync(join(folder, String(n)), text)
      return join(folder, String(n))
    })
    this.#connections = connections
    this.#command = [
      ...[...onCore(1), 'wrk', '-t1', `-c${connections}`, `-d${SECONDS}s`, '--timeout', '10s'],
      ...['-s', benchFile('requests.lua'), ...headers.flatMap((header) => ['-H', header]), url],
    ]
  }

  /** Resolves to requests a second. */
  async run() {
    const [[command, ...args], [paths, ...body]] = [this.#command, this.#files]
    const all = [...args, '--', paths, String(this.sent), ...body]
    const { stdout } = await promisify(execFile)(command, all)
    const [answered, microseconds, failed] = JSON.parse(stdout.trim().split('\n').at(-1))
    assert.equal(failed, 0, `Some requests failed:\n${stdout}`)
    this.answered += answered
    this.sent += answered + this.#connections + 1
    return answered / (microseconds / 1e6)
  }
}

/**
 * The machine's speed drifts, so the two take turns, after rounds to warm up. The result is the
 * round with the median ratio.
 */
export async function inTurns(measure, measureBaseline) {
  const rounds = []
  for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
    rounds.push({ value: await measure(), baseline: await measureBaseline() })
  }
  const costs = rounds.slice(WARM_UP_ROUNDS).map(({ value, baseline }) => baseline / value)
  const cost = median(costs)
  return { ...rounds[costs.indexOf(cost) + WARM_UP_ROUNDS], cost, unit: '/s' }
}

export async function againstCeiling(corpus, load, bytes) {
  const ceiling = await startCeiling(bytes)
  try {
    const bare = new Load(corpus, ceiling, { paths: ['/'] })
    return await inTurns(
      () => load.run(),
      () => bare.run(),
    )
  } finally {
    await ceiling.stop()
  }
}
