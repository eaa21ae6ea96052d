import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { descriptionOf } from '../openapi/support.js'
import { openSite } from '../support/site.js'
import { breaksBetween } from './api-facts.js'
import { promisedNames } from './names.js'
import { releases } from './releases.js'

const names = promisedNames()

for (const [version, folder] of releases()) {
  const read = (name) => readFileSync(join(folder, name), 'utf8')

  t.test(
    `every export, command, flag, key and migration of ${version} is still there`,
    async (t) => {
      const promised = read('names.txt').trim().split('\n')
      t.strictSame(
        promised.filter((name) => !names.includes(name)),
        [],
      )
    },
  )

  t.test(`a program written against the API of ${version} still works`, async (t) => {
    const site = await openSite(t, { copy: `releases/${version}/site` })
    t.strictSame(breaksBetween(JSON.parse(read('openapi.json')), await descriptionOf(site)), [])
  })
}

t.test('each kind of break is noticed, and an addition is none', async (t) => {
  const released = await descriptionOf(await openSite(t))
  const after = (change) => {
    const now = structuredClone(released)
    change(now.paths, now.components.schemas)
    return breaksBetween(released, now)
  }
  const needed = { name: 'key', in: 'query', required: true }
  t.ok(after((paths) => delete paths['/api/health']).includes('Gone: GET /api/health'))
  t.match(
    after((paths) => paths['/api/trash'].get.parameters.pop()),
    [/Gone: GET .api.trash query has/],
  )
  t.match(
    after((_, { User }) => delete User.properties.email),
    [/Gone: .* has email/],
  )
  t.match(
    after((paths) => paths['/api/trash'].get.parameters.push(needed)),
    [/Now demanded: .* key/],
  )
  t.strictSame(
    after((paths) => (paths['/api/new'] = { get: { parameters: [needed], responses: {} } })),
    [],
  )
})
