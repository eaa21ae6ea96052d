import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { digestOf } from '../../lib/digest.js'
import { scratch } from '../backup/support.js'
import { runAerie } from '../support/command.js'
import { openSite, VISITOR } from '../support/site.js'
import { releases, TIMELESS } from './releases.js'

/** A later release may add keys, but lists keep their length and values stay as they were. */
function asMuchAs(recorded, found) {
  if (Array.isArray(found)) return found.map((item, n) => asMuchAs(recorded?.[n], item))
  if (!recorded || !found || typeof found !== 'object') return found
  return Object.fromEntries(
    Object.keys(recorded).map((key) => [key, asMuchAs(recorded[key], found[key])]),
  )
}

async function isWhole(t, dir, folder) {
  const { secrets, answers, files } = JSON.parse(readFileSync(join(folder, 'answers.json'), 'utf8'))
  const site = await openSite(t, { dir, config: TIMELESS })
  const get = (path, token = secrets.session) =>
    site.visit(path, { headers: { authorization: `Bearer ${token}` } })
  for (const [path, recorded] of Object.entries(answers)) {
    t.strictSame(asMuchAs(recorded, (await get(path)).json()), recorded, path)
  }
  for (const [path, digest] of Object.entries(files)) {
    t.equal(digestOf((await site.visit(path)).rawPayload), digest, path)
  }
  t.equal((await get('/api/posts', secrets.token)).statusCode, 200, 'the API token')
  t.equal(
    (await site.post('/api/auth/login', secrets.editor, VISITOR)).statusCode,
    200,
    'a password',
  )

  const headers = { authorization: `Bearer ${secrets.session}` }
  for (const { id, kind } of answers['/api/trash'].data) {
    const restored = await site.post(`/api/trash/${id}/restore`, {}, { ...VISITOR, headers })
    t.equal(restored.statusCode, 200, `a deleted ${kind} comes back`)
  }
}

for (const [version, folder] of releases()) {
  t.test(`a site and its state.db from ${version} open whole`, async (t) => {
    const dir = await scratch(t)
    cpSync(join(folder, 'site'), dir, { recursive: true })
    cpSync(join(folder, 'state'), join(dir, '.aerie'), { recursive: true })
    await isWhole(t, dir, folder)
  })

  t.test(`a backup from ${version} restores whole`, async (t) => {
    const dir = await scratch(t)
    t.match(await runAerie(['restore', join(folder, 'backup.zip'), '--dir', dir]), { code: 0 })
    await isWhole(t, dir, folder)
  })
}
