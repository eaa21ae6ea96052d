import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { loadNativeParser, suitsNativeParser } from '../../../lib/markdown/native-parser.js'
import { createPipeline } from '../../../lib/markdown/pipeline.js'

const skip = (await loadNativeParser()) ? false : 'satteri has no binary for this platform'
const pipeline = await createPipeline({
  trustHtml: true,
  plugins: [],
  maxNesting: 100,
  baseDir: '.',
})
const convert = (markdown, parser?) => pipeline.convert({ markdown, inspect: false, parser })

async function findDifferences(bodies) {
  const different = []
  for (const markdown of bodies) {
    const [chosen, stock] = [await convert(markdown), await convert(markdown, 'stock')]
    if (JSON.stringify(chosen) !== JSON.stringify(stock)) different.push(markdown)
  }
  return different
}

t.test('the parsers agree on the fixtures', { skip }, async (t) => {
  const folder = join(import.meta.dirname, '../../fixtures')
  const bodies = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.md'))
    .map((path) => readFileSync(join(folder, path), 'utf8').replace(/^---.*?\n---/s, ''))
  t.ok(bodies.filter(suitsNativeParser).length > 70, 'the native parser gets nearly all')
  t.same(await findDifferences(bodies), [])
})

// One that no longer differs after an update of satteri is a rule that can go.
const disputed = [
  '**🦉**x',
  '🦉_x_',
  '**_**1',
  '\\**1**',
  '- [ ] \n a',
  '/a@b.c',
  '\\_1_@.c',
  'http://a|\n|-',
  '- a<!--\n    -->',
  '- [ ] b\n  -|',
  '\ta\n2)',
  '- [ ] a\n  =',
  '[r]:l\n#\n-',
  'a|b\n-|-\n<hr2>',
  '- <pre\n\n',
  '<v>\n* *\n\n    ~\n2)',
  'a\n* [r]: /url\n\n  2) \n',
  '* ~~~\n\n\n 1.',
  `${'[a] '.repeat(30)}\n\n[a]: /${'a'.repeat(5000)}`,
]

for (const markdown of disputed) {
  t.test(`remark decides on ${JSON.stringify(markdown.slice(0, 30))}`, { skip }, async (t) => {
    const stock = await convert(markdown, 'stock')
    t.notSame(await convert(markdown, 'native'), stock, 'satteri differs')
    t.same(await convert(markdown), stock)
  })
}

t.test('a body too long for remark’s own parser gets the native one even so', async (t) => {
  t.notOk(suitsNativeParser('    code\n\na'))
  t.ok(suitsNativeParser(`    code\n\n${'a'.repeat(600_000)}`))
})
