import { readdir, readFile, stat, writeFile } from 'node:fs/promises'
import { join, relative } from 'node:path'
import t from 'tap'
import { PACKAGE_ROOT } from '../../lib/package.js'
import { RECIPES } from '../collections/support.js'
import { runAerie } from '../support/command.js'
import { makeSiteFolder, writeDeep } from '../support/site.js'

async function makeSite(t) {
  const dir = await makeSiteFolder(t)
  return {
    dir,
    declare: (file, text) => writeDeep(join(dir, 'content/collections', file), text),
    types: (...args) => runAerie(['types', '--dir', dir, ...args]),
  }
}

t.test("prints the client's default types for a site that declares nothing", async (t) => {
  const { dir, types } = await makeSite(t)
  const stdout = await readFile(join(PACKAGE_ROOT, 'client/default-site.ts'), 'utf8')
  const advice = 'if not, run: node dist/cli.js types -o client/default-site.ts'
  t.strictSame(await types(), { code: 0, stdout, stderr: '' }, advice)
  t.strictSame(await readdir(dir), ['content'], 'no index or state was made')
})

t.test('writes a file, and only when the types change', async (t) => {
  const { dir, declare, types } = await makeSite(t)
  const file = join(dir, 'frontend/src/site.ts')
  await writeDeep(join(dir, 'content/data/recipes/broken.md'), '---\n: [\n')
  await declare('recipes.yml', RECIPES)
  t.match(await types('-o', relative('.', file)), { code: 0, stdout: /types of 3 collections/ })
  const { mtimeMs } = await stat(file)
  t.match(await types('-o', file), { code: 0, stdout: /is up to date/ })
  t.equal((await stat(file)).mtimeMs, mtimeMs)

  await declare('notes.yml', 'fields:\n  date: date\n')
  t.match(await types('-o', file), { code: 0, stderr: /notes\.yml:2: warning/ })
  const written = await readFile(file, 'utf8')
  t.match(written, /interface NotesItem.*interface RecipesItem/s)

  await declare('notes.yml', 'label: Notes\nfields:\n  size: huge\n')
  t.match(await types('-o', file), {
    code: 1,
    stdout: /^$/,
    stderr: /^content\/collections\/notes\.yml:3: error: "huge" is no type.*No types were written/s,
  })
  t.equal(await readFile(file, 'utf8'), written)
})

t.test('replaces nothing that it did not write', async (t) => {
  const { dir, types } = await makeSite(t)
  const file = join(dir, 'mine.ts')
  await writeFile(file, 'export const mine = 1\n')
  t.match(await types('-o', file), { code: 1, stderr: /mine\.ts was not written by "aerie types"/ })
  t.equal(await readFile(file, 'utf8'), 'export const mine = 1\n')
  t.match(await types('-o', dir), { code: 1, stderr: /is not a file/ })
})
