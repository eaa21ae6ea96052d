import t from 'tap'
import { addUser, atOnce, login, outcome, signIn, statusOfMe, WRONG } from '../accounts/support.js'
import { runAerie } from '../support/command.js'
import { makeSiteFolder, openSite, PASSWORD } from '../support/site.js'

const aerieUser = (dir, args, options) => runAerie(['user', ...args, '--dir', dir], options)

t.test('refusals are one sentence, and change nothing', async (t) => {
  const site = await openSite(t)
  const owl = await addUser(site, 'owl')
  const scenarios = [
    [['add', 'hawk'], /^Give the password with --password/],
    [['add', 'OWL', '--password', PASSWORD], /^Username or email already exists/],
    [['add', 'hawk', '--role', 'owner'], /choices are admin, editor/],
    [['passwd', 'hawk', '--password', PASSWORD], /^There is no user "hawk"/],
    [['passwd', 'owl', '--password', ''], /^Password must be at least 8 characters/],
  ]
  for (const [args, sentence] of scenarios) {
    const { code, stdout, stderr } = await aerieUser(site.dir, args)
    t.same([code, stdout, stderr.trim().split('\n').length], [1, '', 1], args.join(' '))
    t.match(stderr, sentence)
  }
  t.same(await site.app.users.list(), [owl])
})

t.test('add works beside a server, and makes the first user an admin', async (t) => {
  const site = await openSite(t)
  const env = { AERIE_PASSWORD: 'from the variable' }
  const scenarios = [
    ['owl', ['--password', 'from the flag'], { env }, 'from the flag', 'admin'],
    ['hawk', [], { env, input: 'from the input' }, 'from the variable', 'editor'],
    ['kite', ['--role', 'admin'], { input: ' from the input \r\n' }, ' from the input ', 'admin'],
  ]
  for (const [name, flags, options, password, role] of scenarios) {
    const email = `${name}@test.example`
    const result = await aerieUser(site.dir, ['add', name, '--email', email, ...flags], options)
    t.same(result, { code: 0, stdout: `Added the ${role} "${name}".\n`, stderr: '' })
    t.has((await login(site, name, password)).json().data.user, { email, role })
  }
})

t.test('passwd ends the sessions and the lockout at a running server', async (t) => {
  const site = await openSite(t)
  await addUser(site, 'owl')
  const session = await signIn(site, 'owl')
  await atOnce(5, () => login(site, 'owl', WRONG))
  t.equal((await login(site, 'owl')).statusCode, 429)

  t.equal((await aerieUser(site.dir, ['passwd', 'OWL'], { input: 'a-new-password\n' })).code, 0)
  t.equal(await statusOfMe(site, session), 401)
  t.equal(outcome(await login(site, 'owl', 'a-new-password')), '200')
})

t.test("list commands that start together migrate and import Aether's users once", async (t) => {
  const dir = await makeSiteFolder(t, { copy: 'aether-site' })
  const [table, ...reports] = await atOnce(3, (n) =>
    aerieUser(dir, n ? ['list', '--json'] : ['list']),
  )
  const users = await (await openSite(t, { dir })).app.users.list()
  t.equal(users.length, 2)
  for (const { stdout } of reports) t.strictSame(JSON.parse(stdout), users)
  t.same(table.stdout.split('\n'), [
    'USERNAME  ROLE    CREATED     EMAIL',
    'admin     admin   2026-12-20  admin@example.com',
    'editor    editor  2026-12-20  editor@example.com',
    '',
  ])
  const said = [table, ...reports].map(({ stderr }) => stderr).join('')
  t.match(said, /^Imported "admin" \(admin\), "editor" \(editor\) from .*delete it\.\n$/)
})
