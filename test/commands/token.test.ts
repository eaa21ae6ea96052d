import t from 'tap'
import { bearer } from '../accounts/support.js'
import { runAerie } from '../support/command.js'
import { openSite } from '../support/site.js'

const DAY = 24 * 3_600_000

const aerieToken = (site, ...args) => runAerie(['token', ...args, '--dir', site.dir])
const statusWith = async (site, token) => (await site.get('/api/posts', bearer(token))).statusCode

t.test('refusals are one sentence, and change nothing', async (t) => {
  const site = await openSite(t)
  const twin = () => site.app.tokens.create({ name: 'twin', scopes: ['media:read'] })
  const twins = [await twin(), await twin()]
  const scenarios = [
    [['create', 'ci', '--scopes', 'media:wirte'], /^The scope "media:wirte" is not one of /],
    [['create', 'ci', '--scopes', 'media:read', '--expires', ''], /^--expires must be a date/],
    [['revoke', 'ci'], /^There is no token "ci"/],
    [['revoke', 'twin'], RegExp(`^Several tokens are named "twin".*${twins[1].id}`)],
  ]
  for (const [args, sentence] of scenarios) {
    const { code, stdout, stderr } = await aerieToken(site, ...args)
    t.same([code, stdout, stderr.trim().split('\n').length], [1, '', 1], args.join(' '))
    t.match(stderr, sentence)
  }
  t.equal((await site.app.tokens.list()).length, 2)
})

t.test('a running server sees a token come and go at once', async (t) => {
  const site = await openSite(t)
  const scopes = ['--scopes', 'content:read, media:write']
  const bare = await aerieToken(site, 'create', 'ci', ...scopes, '--expires', '30d')
  t.match(bare, { code: 0, stdout: /^aerie_[0-9a-f]{64}\n$/, stderr: /^Created the token "ci"/ })
  t.equal(await statusWith(site, bare.stdout.trim()), 200)

  const json = await aerieToken(
    site,
    'create',
    'Büro',
    ...scopes,
    '--expires',
    '2999-04-25',
    '--json',
  )
  const { token, ...office } = JSON.parse(json.stdout)
  t.has(office, { scopes: ['content:read', 'media:write'], expiresAt: '2999-04-25T00:00:00.000Z' })

  const [ci] = await site.app.tokens.list()
  t.equal(Math.round((Date.parse(ci.expiresAt) - Date.parse(ci.createdAt)) / DAY), 30)
  t.strictSame(JSON.parse((await aerieToken(site, 'list', '--json')).stdout), [ci, office])
  const [heading, , row] = (await aerieToken(site, 'list')).stdout.split('\n')
  t.equal(heading, `${'ID'.padEnd(32)}  NAME  EXPIRES (UTC)     LAST USED         SCOPES`)
  t.equal(row, `${office.id}  Büro  2999-04-25 00:00  never             content:read,media:write`)

  t.has(await aerieToken(site, 'revoke', 'ci'), { code: 0, stdout: 'Revoked the token "ci".\n' })
  t.same([await statusWith(site, bare.stdout.trim()), await statusWith(site, token)], [401, 200])
  t.has(JSON.parse((await aerieToken(site, 'revoke', office.id, '--json')).stdout), {
    name: 'Büro',
  })
  t.equal(await statusWith(site, token), 401)
})
