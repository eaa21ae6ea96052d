import fc from 'fast-check'
import t from 'tap'
import { isValidSlug, slugFromName, slugFromTitle } from '../../lib/slugs.js'

t.test('a valid slug', async (t) => {
  for (const slug of ['a', 'A_b-1.2', 'новый', 'हिन्दी', 'é'.repeat(100)])
    t.ok(isValidSlug(slug), slug)
  for (const slug of ['', '.a', '..', 'a/b', 'a b', 'a\n', '😀', 'é'.repeat(101)]) {
    t.notOk(isValidSlug(slug), JSON.stringify(slug))
  }
})

t.test('a slug from a title', async (t) => {
  t.equal(slugFromTitle(' Café  & Straße: v1.2 '), 'cafe-and-strasse-v12')
  t.equal(slugFromTitle('R&D_notes'), 'r-and-d_notes')
  t.equal(slugFromTitle('a'.repeat(300)), 'a'.repeat(200))
  t.equal(slugFromTitle('Привет мир 2'), '2')
  t.equal(slugFromTitle('🦉 Owls, at last !'), 'owls-at-last')
  t.equal(slugFromTitle('-5 degrees &'), '-5-degrees-and-')
  for (const title of ['', '東京', '- _ !']) t.equal(slugFromTitle(title), undefined)
})

t.test('a slug from a name', async (t) => {
  for (const [name, slug] of [
    ['Cre\u0300me Brûlée!', 'creme-brulee'],
    ['Łódź, İzmir', 'lodz-izmir'],
    ['Новый Район', 'новый-район'],
    ['こ\u3099はん', 'ごはん'],
    ['..v1.2 -- my_notes-', 'v1.2-my_notes'],
    ['I ❤️ owls', 'i-owls'],
  ]) {
    t.equal(slugFromName(name), slug)
  }
  t.not(slugFromName('🦉'), slugFromName('🦅'))
  t.not(slugFromName(`${'東'.repeat(80)}a`), slugFromName(`${'東'.repeat(80)}b`))
})

t.test('any name gives a valid slug', async (t) => {
  const names = fc.oneof(
    ...['binary', 'grapheme', fc.constantFrom('.', '-', ' ', '𠀀')].map((unit) =>
      fc.string({ unit, maxLength: 150, size: 'max' }),
    ),
  )
  const property = fc.property(names, (name) => isValidSlug(slugFromName(name)))
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 300 }))
})
