// npm run bench [-- --only reads,exports --posts 1000 --large]. docs/performance.md has the method.
import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { availableParallelism, cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { makeCorpus } from './corpus.js'
import { measureExports } from './exports.js'
import { measureReads } from './reads.js'
import { printFigure, printGrowth, printHeading } from './report.js'
import { measureStarts } from './starts.js'
import { measureWrites } from './writes.js'

const PARTS = {
  starts: measureStarts,
  reads: measureReads,
  writes: measureWrites,
  exports: measureExports,
}
const TOOLS = ['wrk', 'hugo', 'taskset', 'time']

const { values: flags } = parseArgs({
  options: {
    posts: { type: 'string', default: '10000' },
    only: { type: 'string', default: Object.keys(PARTS).join() },
    large: { type: 'boolean', default: false },
  },
})
const [posts, parts] = [Number(flags.posts), flags.only.split(',')]

function findObstacle() {
  const missing = TOOLS.filter((tool) => spawnSync(tool, ['--help']).error)
  const unknown = parts.find((part) => !Object.hasOwn(PARTS, part))
  if (missing.length > 0) return `The benchmark needs Linux with ${missing.join(' and ')} on PATH.`
  if (availableParallelism() < 2) return 'The benchmark needs two cores.'
  if (unknown) return `--only takes ${Object.keys(PARTS).join(', ')}, and not "${unknown}".`
  if (!Number.isInteger(posts) || posts < 1000) return '--posts takes a whole number from 1000.'
}

async function measure(size, options) {
  const dir = mkdtempSync(join(tmpdir(), 'aerie-bench-'))
  const figures = []
  try {
    const corpus = makeCorpus(dir, size)
    printHeading(size)
    for (const part of parts) {
      for await (const figure of PARTS[part](corpus, options)) {
        printFigure(figure)
        figures.push(figure)
      }
    }
  } finally {
    rmSync(dir, { recursive: true })
  }
  return figures
}

const obstacle = findObstacle()
if (obstacle) {
  console.error(obstacle)
  process.exit(2)
}
console.log(`Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0].model}`)
const figures = await measure(posts, { hasHugo: true })
// Hugo would need more than 10 GB, and the large site is compared with the small one anyway.
if (flags.large) printGrowth(figures, await measure(posts * 10, { hasHugo: false }))
