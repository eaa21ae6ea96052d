import fc from 'fast-check'
import t from 'tap'
import { isValidSlug as foresee, slugOf } from '../../admin/editor/saving/slug.js'
import { isValidSlug } from '../../lib/slugs.js'

t.test('a title in any script gives a slug that can be read', async (t) => {
  for (const [title, slug] of [
    ['Straße & Smørbrød', 'strasse-and-smorbrod'],
    ['L’été à Paris!', 'lete-a-paris'],
    ['Новый год', 'новый-год'],
    ['がっこう、東京', 'がっこう-東京'],
    ['हिन्दी समाचार', 'हिन्दी-समाचार'],
    ['한국어 뉴스', '한국어-뉴스'],
    ['🦉 ❤️', 'untitled'],
  ]) {
    t.equal(slugOf(title), slug)
  }
})

t.test('the server takes every such slug, and judges any other as the editor does', async (t) => {
  const text = fc.string({
    unit: fc.oneof(fc.string({ unit: 'grapheme', maxLength: 1 }), fc.constantFrom(...'a.-_ é')),
    size: 'medium',
  })
  const property = fc.property(
    text,
    (typed) => isValidSlug(`${slugOf(typed)}-1000`) && foresee(typed) === isValidSlug(typed),
  )
  t.doesNotThrow(() => fc.assert(property, { seed: 7, numRuns: 2000 }))
})
