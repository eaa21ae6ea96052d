import assert from 'node:assert/strict'
import fc from 'fast-check'
import t from 'tap'
import { cutBetweenTags, tagsIn } from '../../lib/html-tags.js'
import { serializeGently } from '../../lib/http/long-texts.js'
import { LARGE } from '../../lib/large-texts.js'
import { encodeGently, LongText, piecesIn } from '../../lib/long-text.js'
import { pack, unpack } from '../../lib/markdown/packing.js'
import { bodyHtml, html } from '../../lib/template/index.js'
import { fuzz } from '../support/chance.js'
import { render } from './template/render.js'

const marks = fc.constantFrom(
  ...['<p>', '</p>', '<a href="/a" title="', '">', '<!--', '-->', '<script>', '</script>'],
  ...['<svg><style>', '<title>', '<', '"', 'a', '&amp;'],
)
const filling = fc
  .tuple(fc.constantFrom('🦉', 'a "b" ', '<i>é</i> is a letter '), fc.constantFrom(0.4, 1.1))
  .map(([unit, share]) => unit.repeat((share * LARGE) / unit.length))
const longHtml = fc
  .array(fc.tuple(marks, marks, filling), { minLength: 3, maxLength: 4 })
  .map((parts) => parts.flat().join(''))

const tagTexts = (text) =>
  piecesIn(text).flatMap((piece) => Array.from(tagsIn(piece), (tag) => tag.text + tag.rawText))

// Compared with `===`, since a difference would be printed whole.
async function checkCuts(whole) {
  const cut = cutBetweenTags(whole)
  assert.ok(cut instanceof LongText)
  assert.ok(tagTexts(cut).join() === tagTexts(whole).join(), 'the same tags')
  assert.ok((await encodeGently(cut)).equals(Buffer.from(whole)), 'the same bytes')
  const json = await serializeGently({ data: { cut, whole } })
  assert.ok(String(json) === JSON.stringify({ data: { cut: whole, whole } }), 'the same JSON')

  const template = '{{body}}{{after}}<b title="{{body}}">'
  const page = (body) => String(render(template, { body, after: '"</b>\n' }))
  assert.ok(page(await bodyHtml(cut)) === page(html(whole)), 'the same page')
}

fuzz(t, 'no cut in long HTML shows', longHtml, checkCuts, 12)

t.test('what goes to a worker comes back as it was', async (t) => {
  const text = `a${'🦉'.repeat(LARGE)}\ud800`
  const list = Array.from({ length: 4001 }, (_, n) => ({ n, inner: [null, n] }))
  const value = {
    text,
    deep: { list, long: new LongText(['a', '', 'b']) },
    few: [{ text }],
    none: null,
  }
  const back = await unpack(await pack(value))
  t.ok(JSON.stringify(back) === JSON.stringify(value))
  t.strictSame(back.deep.long.pieces, ['a', '', 'b'])
})
