// Tests that draw on chance are seeded and brief. scripts/soak.js runs them for longer, on a new seed.
import fc from 'fast-check'

export const SEED = Number(process.env.SOAK_SEED ?? 1)

/** How often to do what the suite does `count` times. */
export const rounds = (count) => Math.ceil(count * Number(process.env.SOAK_TIMES ?? 1))

/** The same whole numbers from 0 to `most` for the same seed. */
export const draw = (count, most) =>
  fc.sample(fc.noBias(fc.integer({ min: 0, max: most })), { seed: SEED, numRuns: count })

/** A test that `check` throws for none of the drawn values. A failure shows the smallest found. */
export function fuzz(t, name, arbitrary, check, runs = 300) {
  return t.test(name, async (t) => {
    const numRuns = rounds(runs)
    const property = fc.asyncProperty(arbitrary, async (value) => void (await check(value)))
    const result = await fc.check(property, { seed: SEED, numRuns })
    t.equal(result.failed, false, `${result.numRuns} inputs`, {
      report: result.failed ? fc.defaultReportMessage(result) : undefined,
      thrown: result.errorInstance?.stack,
    })
  })
}
