// Runs the tests that draw on chance for longer: node scripts/soak.js [TIMES] [PART OF A PATH…]
// SOAK_SEED repeats an earlier run.
import { spawnSync } from 'node:child_process'
import { randomInt } from 'node:crypto'

const [times = '20', ...parts] = process.argv.slice(2)
const seed = process.env.SOAK_SEED ?? String(randomInt(2 ** 31))
console.log(`# ${times} times as long as in the suite, with SOAK_SEED=${seed}`)

const wanted = parts.length > 0 ? parts : ['test/fuzz/', 'test/faults/killed']
const env = { ...process.env, SOAK_TIMES: times, SOAK_SEED: seed }
const { status } = spawnSync(process.execPath, ['test/all.js', ...wanted], {
  env,
  stdio: 'inherit',
})
process.exitCode = status ?? 1
