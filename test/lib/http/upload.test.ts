import { pbkdf2 } from 'node:crypto'
import { readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { promisify } from 'node:util'
import t from 'tap'
import { receiveUpload } from '../../../lib/http/upload.js'

/** Fills Node's thread pool, so that opening a file has to wait its turn. */
const delayDisk = () =>
  Promise.all(Array.from({ length: 8 }, () => promisify(pbkdf2)('', '', 50_000, 32, 'sha256')))

t.test('a form that breaks before its file is open leaves nothing to appear later', async (t) => {
  const dir = t.testdir()
  const file = join(dir, 'upload')
  async function* parts() {
    const cutOff = new Readable({ read: () => cutOff.destroy(new Error('Cut off')) })
    yield { type: 'file', fieldname: 'file', filename: 'a.zip', file: cutOff }
  }

  const delay = delayDisk()
  await t.rejects(receiveUpload(parts(), { field: 'file', maxBytes: 10, file }), {
    statusCode: 400,
  })
  rmSync(file, { force: true })
  await delay
  await delayDisk()
  t.strictSame(readdirSync(dir), [])
})
