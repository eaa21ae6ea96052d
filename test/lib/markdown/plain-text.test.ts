import t from 'tap'
import { plainText, previewText } from '../../../lib/markdown/plain-text.js'

// Markdown, its words, and its preview.
const cases = [
  ['# A {#x}\n\n## B ##\nC {#y}\n===', 'A B C', 'A\n\nB\nC'],
  ['*a* __b__ ***c*** ~~d~~ un**believ**able', 'a b c d unbelievable', 'a b c d unbelievable'],
  [
    'snake_case_name, 2 * 3 * 4, a < b, ~5',
    ...Array(2).fill('snake_case_name, 2 * 3 * 4, a < b, ~5'),
  ],
  ['[a *b*](/c_(d) "e") <https://f.example>', ...Array(2).fill('a b https://f.example')],
  ['[a][r] [r] [sic] m[i][j]\n\n[r]: /url', ...Array(2).fill('a r [sic] m[i][j]')],
  ['a ![b](c.png) [![d](e.png)](/f) <img alt="g" src="h"> i', 'a b d g i', 'a    i'],
  ['a `*b*` ``c ` d`` e', 'a *b* c ` d e', 'a   e'],
  ['a\n```js\n# b <i>\nc\n```\nd', 'a # b <i> c d', 'a\n\nd'],
  ['a\n\n| b | *c* |\n| - | - |\n| d | e |\n\nf', 'a b c d e f', 'a\n\n\n\n\n\nf'],
  ['b | c\n--|--\nd | e\n\nf | g', 'b c d e f | g', 'f | g'],
  ['> a\n> > b', 'a b', 'a\nb'],
  ['- a\n  1. [x] b\n\n---', 'a b', '- a\n  1. [x] b\n\n---'],
  ['<p title="a > b">c</p><p>d<b>e</b></p>', 'c de', 'cde'],
  ['<!-- a\n\nb -->\n<script>\nc\n\nd\n</script>\ne <style>f</style>', 'e', 'e'],
  ['a\n\n<!-- never closed\n\nb', 'a', 'a'],
  ['&lt;b&gt; &amp;amp; &#233; &#42;a&#42; &nope;', ...Array(2).fill('<b> &amp; é *a* &nope;')],
  ['\\*a\\*', '*a*', '\\*a\\*'],
  ['a[^1]\n\n[^1]: b', 'a b', 'a[^1]\n\n[^1]: b'],
  ['  a\r\nb\t\u00a0c \n\n', 'a b c', 'a\nb\t\u00a0c'],
]

for (const [markdown, words, preview] of cases) {
  t.test(JSON.stringify(markdown), async (t) => {
    t.equal(plainText(markdown), words, 'words')
    t.equal(previewText(markdown, 300), preview, 'preview')
  })
}

t.test('a preview is cut only when it is longer than the limit', async (t) => {
  t.equal(previewText('**abcdefghij**\n\n`code`', 10), 'abcdefghij')
  t.equal(previewText('abcdefghijk', 10), 'abcdefg...')
  t.equal(previewText('🦉'.repeat(10), 10), '🦉'.repeat(10))
  t.equal(previewText('🦉'.repeat(11), 10), `${'🦉'.repeat(7)}...`)
})

t.test('a preview reaches past a large embedded image', async (t) => {
  t.equal(previewText(`![a](data:image/png;base64,${'A'.repeat(2_000_000)}) b`, 10), 'b')
})
