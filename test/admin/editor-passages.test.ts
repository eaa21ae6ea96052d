import fc from 'fast-check'
import t from 'tap'
import { combine, likelySide, passagesOf } from '../../admin/editor/versions/passages.js'

const line = fc.constantFrom('', '', 'Owl.', 'Kite.', '- hawk', '    code', '## Wren')
const text = fc.array(line, { maxLength: 12 }).map((lines) => lines.join('\n').trim())

t.test('choosing one side throughout gives its text, and both sides lose no line', async (t) => {
  const property = fc.property(text, text, (theirs, mine) => {
    const keeping = (side) => combine(passagesOf(theirs, mine), () => side)
    const kept = new Set(['', ...keeping('both').split('\n')])
    const hasAll = `${theirs}\n${mine}`.split('\n').every((each) => kept.has(each))
    return keeping('mine') === mine && keeping('theirs') === theirs && hasAll
  })
  t.doesNotThrow(() => fc.assert(property, { seed: 7, numRuns: 500 }))
})

const BASE = 'A\n\nB\n\nC'
const proposals = [
  ['changes in different places', 'A1\n\nB\n\nC', 'A\n\nB\n\nC2', 'A1\n\nB\n\nC2'],
  ['a removal and an addition', 'B\n\nC', 'A\n\nB\n\nC\n\nD', 'B\n\nC\n\nD'],
  ['changes in one place', 'A\n\nB1\n\nC', 'A\n\nB2\n\nC', 'A\n\nB2\n\nB1\n\nC'],
]
for (const [name, theirs, mine, expected] of proposals) {
  t.test(`the first proposal for ${name}`, async (t) => {
    const passages = passagesOf(theirs, mine)
    t.equal(
      combine(passages, (at) => likelySide(passages[at], BASE)),
      expected,
    )
  })
}
