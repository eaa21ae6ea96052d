import { readdir } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { runAerie } from '../support/command.js'
import { makeSiteFolder } from '../support/site.js'
import { writeFiles } from '../themes/support.js'

const WALKS = '# Ours\r\nfields:\r\n  miles: number\r\n'

t.test('declarations are checked, stored as they are, shown and removed', async (t) => {
  const dir = await makeSiteFolder(t)
  await writeFiles(dir, {
    'content/collections/walks.yaml': 'label: Old\n',
    'content/collections/broken.yml': 'fields: [',
    'walks.yml': WALKS,
    'maps.yml': 'fields:\n  scale: fraction\n',
  })
  const collection = (...args) => runAerie(['collection', ...args, '--dir', dir])
  const stored = async () => (await readdir(join(dir, 'content/collections'))).sort()

  const refused = await collection('push', join(dir, 'walks.yml'), join(dir, 'maps.yml'))
  t.match(refused, { code: 1, stderr: /maps\.yml:2: error[^]+Nothing was stored/ })
  t.equal((await collection('show', 'walks')).stdout, 'label: Old\n')

  t.match(await collection('push', join(dir, 'walks.yml')), { code: 0 })
  t.strictSame(await stored(), ['broken.yml', 'walks.yaml'])
  t.equal((await collection('show', 'walks')).stdout, WALKS)

  await collection('remove', 'broken')
  const listed = JSON.parse((await collection('list', '--json')).stdout)
  t.strictSame(listed, [{ name: 'walks', file: 'walks.yaml' }])
  t.match(await collection('remove', 'broken'), { code: 1, stderr: /No collection "broken"/ })
})
