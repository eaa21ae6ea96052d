import t from 'tap'
import { snippetAround } from '../../lib/search/snippet.js'
import { fold, phrasesOf, withBoundedVocabulary } from '../../lib/search/words.js'

const marked = (query, text) => snippetAround(phrasesOf(query), text)?.match(/<mark>(.*?)</)[1]

t.test('a snippet marks a match far into a text, up to a bound', async (t) => {
  t.equal(marked('CAFE', `${'crème '.repeat(10_000)}Cafe\u0301`), 'Cafe\u0301')
  t.equal(marked('味噌', `${'焼き魚'.repeat(10_000)}味噌汁`), '味噌')
  t.equal(marked('cafe', `${'crème '.repeat(30_000)}café`), undefined)
})

t.test('a Latin word begins and ends at any unspaced script', async (t) => {
  for (const letter of '魚กກកက') t.equal(marked('iphone', `${letter}iPhone${letter}`), 'iPhone')
})

t.test('folding drops what is beyond 30 marks on one letter', async (t) => {
  t.equal(fold(`ж${'\u0301\u0316'.repeat(100_000)}b`).length, 32)
})

t.test('of one initial, only 30,000 different words are indexed', async (t) => {
  const words = Array.from({ length: 30_001 }, (_, n) => `A${n}`).join(' ')
  const kept = withBoundedVocabulary(`${words} a7,heron é`).split(/\s+/)
  t.strictSame(kept.slice(-3), ['a29999', 'a7,heron', 'é'])
})
