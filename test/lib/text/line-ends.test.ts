import fc from 'fast-check'
import t from 'tap'
import { originalOffset, restoreLineEnds, toLineFeeds } from '../../../lib/text/line-ends.js'

const texts = fc.string({ unit: fc.constantFrom('a', 'b', '\n', '\r', '\r\n') })
const holds = (t, property) => t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 500 }))

t.test('an unchanged text gets its own line ends back', async (t) => {
  holds(
    t,
    fc.property(texts, (text) => restoreLineEnds(text, toLineFeeds(text)) === text),
  )
})

t.test('restoring line ends neither adds nor joins lines', async (t) => {
  const edits = texts.map(toLineFeeds)
  holds(
    t,
    fc.property(
      texts,
      edits,
      (text, edited) => toLineFeeds(restoreLineEnds(text, edited)) === edited,
    ),
  )
})

t.test('an offset is found again in the original', async (t) => {
  const isFound = (text, offset) =>
    toLineFeeds(text.slice(originalOffset(text, offset))) === toLineFeeds(text).slice(offset)
  holds(t, fc.property(texts, fc.nat(10), isFound))
})
