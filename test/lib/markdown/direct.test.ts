import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import t from 'tap'
import { loadDirectRenderer } from '../../../lib/markdown/direct.js'
import { createPipeline } from '../../../lib/markdown/pipeline.js'

const direct = await loadDirectRenderer(100)
const skip = direct ? false : 'satteri has no binary for this platform'
const pipeline = await createPipeline({
  trustHtml: false,
  plugins: [],
  maxNesting: 100,
  baseDir: '.',
})

/** Compares with remark's own parser and the sanitiser. */
async function checkAgainstRemark(t, bodies, least) {
  const taken = bodies.filter(direct)
  t.ok(taken.length >= least, `${taken.length} of ${bodies.length} take the direct way`)
  const different = []
  for (const markdown of taken) {
    const { rendered } = await pipeline.convert({ markdown, inspect: false, parser: 'stock' })
    if (isDeepStrictEqual(direct(markdown), rendered)) continue
    different.push({ markdown, direct: direct(markdown), remark: rendered })
  }
  t.same(different.sort((a, b) => a.markdown.length - b.markdown.length).slice(0, 8), [])
}

t.test('equals remark on the fixtures', { skip }, (t) => {
  const folder = join(import.meta.dirname, '../../fixtures')
  const bodies = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.md'))
    .map((path) => readFileSync(join(folder, path), 'utf8').replace(/^---.*?\n---/s, ''))
  return checkAgainstRemark(t, bodies, 60)
})

t.test('leaves to the pipeline all that could run script', { skip }, async (t) => {
  const bodies = [
    '<script>alert(1)</script>',
    'a <img src=x onerror=alert(1)> &lt;',
    '`<` <b> &#60;',
    '[a](javascript:alert(1))',
    '[a](<java\tscript:alert(1)>)',
    '[a](JaVaScRiPt&colon;alert(1))',
    '![a](data:text/html,x)',
    '<javascript:alert(1)>',
    '[a](/u "&lt;h1>onfocus=alert(1)&lt;/h1>")',
    '[a]\n\n[a]: javascript:alert(1)',
  ]
  t.same(bodies.filter(direct), [])
})
