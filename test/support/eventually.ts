import { setTimeout as sleep } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'

const ATTEMPTS = 500

/** Asserts that `read` comes to give `wanted`. For changes that arrive by the file watcher. */
export async function becomes(t, read, wanted, message?) {
  let found = await read()
  for (let attempt = 0; attempt < ATTEMPTS && !isDeepStrictEqual(found, wanted); attempt++) {
    await sleep(20)
    found = await read()
  }
  t.strictSame(found, wanted, message)
}
