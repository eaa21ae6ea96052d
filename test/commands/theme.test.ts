import { readFile, symlink, utimes } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { PACKAGE_ROOT } from '../../lib/package.js'
import { runAerie } from '../support/command.js'
import { makeSiteFolder, openSite } from '../support/site.js'
import { filesBelow, inFolder, themeFiles, upload, writeFiles } from '../themes/support.js'

// A folder that is no site.
const dir = join(await makeSiteFolder(t), 'work')
await writeFiles(dir, {
  ...inFolder(
    'good/',
    themeFiles({}, { '.env': '', 'node_modules/a/b.html': '{{#if', 'old.zip': '' }),
  ),
  ...inFolder(
    'bad/',
    themeFiles(
      { license: 'MIT' },
      { 'assets/css/style.css': undefined, 'partials/a.html': 'One\n{{#if a}}' },
    ),
  ),
  'outside.css': '',
})
await symlink('../../outside.css', join(dir, 'good/assets/outside.css'))
const theme = (args, options?) => runAerie(['theme', ...args, '--dir', dir], options)

t.test('validate reports the manifest, the files and the templates', async (t) => {
  const { code, stdout } = await theme(['validate', 'bad', '--json'])
  t.equal(code, 1)
  t.match(JSON.parse(stdout).problems, [
    { file: 'bad/theme.json', level: 'error', message: "license must be 'GPL-3.0-or-later'." },
    { file: 'bad/assets/css/style.css', level: 'error' },
    { file: 'bad/partials/a.html', line: 2, level: 'error' },
  ])
  t.match(await theme(['validate', 'nowhere']), { code: 1, stderr: /nowhere is not a folder.\n$/ })
  t.hasStrict(await theme(['validate', join(PACKAGE_ROOT, 'themes/default')]), {
    code: 0,
    stdout: 'No problems found.\n',
  })
})

t.test('pack writes nothing for a bad theme', async (t) => {
  const before = await filesBelow(dir)
  const result = await theme(['pack', 'bad'])
  t.match(result, {
    code: 1,
    stdout: /bad\/partials\/a.html:2: error/,
    stderr: /Nothing was packed/,
  })
  t.strictSame(await filesBelow(dir), before)
})

t.test('pack makes the same zip each time, and a site accepts it', async (t) => {
  t.match(await theme(['pack', 'good']), {
    code: 0,
    stdout: /outside.css: warning.*Packed 3 files/s,
  })
  const zip = await readFile(join(dir, 'kestrel-1.0.0.zip'))
  await utimes(join(dir, 'good/theme.json'), 1, 1)
  await theme(['pack', 'good', '-o', 'out/again.zip'], { env: { TZ: 'Asia/Tokyo' } })
  t.strictSame(await readFile(join(dir, 'out/again.zip')), zip)

  const site = await openSite(t)
  t.equal((await upload(site, zip)).statusCode, 201)
  t.strictSame(
    await filesBelow(join(site.dir, 'content/themes/kestrel')),
    Object.keys(themeFiles()).sort(),
  )
})
