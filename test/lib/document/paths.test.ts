import t from 'tap'
import { idFromPath, isDocumentPath, slugsFromPath } from '../../../lib/document/index.js'

t.test('which files are documents', async (t) => {
  for (const name of ['a.md', 'A.MD', 'b/c.Markdown', 'b/index.md', '#1 hit.md', '_a.md']) {
    t.ok(isDocumentPath(`posts/${name}`), name)
  }
  for (const name of [
    ...[
      'a.txt',
      'a.mdx',
      '.a.md',
      '._a.md',
      '.git/a.md',
      '__MACOSX/a.md',
      '_index.md',
      'b/_INDEX.md',
    ],
    ...['#a.md#', '.#a.md', 'a.md~', '~$a.md', '.a.md.swp', 'a.md.bak', 'a_BACKUP_123.md'],
  ]) {
    t.notOk(isDocumentPath(`posts/${name}`), name)
  }
})

t.test('an id follows from the path, in any Unicode form', async (t) => {
  t.equal(idFromPath('posts/a.md'), '44c4138db4a5407c')
  t.equal(idFromPath('posts/e\u0301.md'), idFromPath('posts/é.md'))
  t.not(idFromPath('pages/a.md'), idFromPath('posts/a.md'))
})

t.test('slugs follow from the path', async (t) => {
  for (const [path, short, long] of [
    ['posts/A Walk.markdown', 'a-walk', 'a-walk'],
    ['posts/2023/2023-1-5-frost.md', 'frost', '2023-2023-1-5-frost'],
    ['posts/trips/2023-11-05-coast/Index.md', 'coast', 'trips-2023-11-05-coast'],
    ['posts/2023-11-05.md', '2023-11-05', '2023-11-05'],
    ['posts/2023-13-45-parts.md', '2023-13-45-parts', '2023-13-45-parts'],
    ['pages/index.md', 'index', 'index'],
  ]) {
    t.strictSame(slugsFromPath(path), { short, long }, path)
  }
})
