import t from 'tap'
import { findExcessNesting } from '../../../lib/markdown/nesting.js'

const staircase = (levels, step) =>
  Array.from({ length: levels }, (_, level) => `${step.repeat(level)}- a`).join('\n')

const nested = [
  ['quotes', (n) => `${'>'.repeat(n)} a`, 3, /Quotes or lists/],
  [
    'quotes and lists',
    (n) => `${'> 1. '.repeat(50)}${'* '.repeat(n - 100)}a`,
    3,
    /Quotes or lists/,
  ],
  ['lists indented by spaces', (n) => staircase(n, '  '), 103, /Quotes or lists/],
  ['lists indented by tabs', (n) => staircase(n, '\t'), 103, /Quotes or lists/],
  ['images', (n) => `${'!['.repeat(n)}a\n${'](b)'.repeat(n)}`, 4, /Brackets/],
  ['runs of emphasis marks', (n) => `${'**'.repeat(n)}a${'**'.repeat(n)}`, 3, /Emphasis/],
  ['emphasis', (n) => `${'*a '.repeat(n)}b${' a*'.repeat(n)}`, 3, /Emphasis/],
  ['HTML', (n) => '<div>\n\n'.repeat(n), 203, /HTML/],
]

for (const [name, nest, line, message] of nested) {
  t.test(`allows 100 levels of ${name}, and not 101`, async (t) => {
    for (const lineEnd of ['\n', '\r\n']) {
      const body = (levels) => `Intro\n\n${nest(levels)}`.replaceAll('\n', lineEnd)
      t.equal(findExcessNesting(body(100), 100), undefined)
      t.match(findExcessNesting(body(101), 100), { line, message })
    }
  })
}

const deep = `${'>'.repeat(200)} ${'['.repeat(200)}${']'.repeat(200)} ${'<div>'.repeat(200)}`
const harmless = [
  ['fenced code', `\`\`\`\`\n\`\`\`\n${deep}\n\`\`\`\``],
  ['fenced code in a list in a quote', `> - ~~~\n>\n>   ${deep}\n>   ~~~`],
  ['indented code', `# A\n    ${deep}`],
  ['inline code', `\`${deep}\``],
  ['long rules', `${'- '.repeat(200)}\n\n${'*'.repeat(500)}`],
  ['a line to write on', `Name: ${'_'.repeat(500)}`],
  ['long lists', '- a\n  - b\n'.repeat(500)],
  ['many links and emphases', '[a](b) *c* **d** snake_case '.repeat(500)],
  ['marks that are never closed', 'a[ *.txt '.repeat(500)],
  ['escaped brackets', '\\['.repeat(200) + '\\]'.repeat(200)],
  ['HTML side by side, or without end tags', '<div><p>a<br></div><li>b'.repeat(500)],
]

for (const [name, markdown] of harmless) {
  t.test(`raises no alarm on ${name}`, async (t) => {
    t.equal(findExcessNesting(markdown, 100), undefined)
  })
}

t.test('looks again once a fence has ended', async (t) => {
  t.match(findExcessNesting('```\na\n```\n>>> b', 2), { line: 4 })
  t.match(findExcessNesting('> ```\n\n>>> b', 2), { line: 3 })
  t.match(findExcessNesting('```a```\n>>> b', 2), { line: 2 })
})

t.test('an item that cannot interrupt a paragraph is text, behind a new quote too', async (t) => {
  t.equal(findExcessNesting('a\n> 2) a', 1), undefined)
  t.match(findExcessNesting('a\n> 1) a', 1), { line: 2 })
})

t.test('looks at all of a long body', async (t) => {
  t.match(findExcessNesting(`${'a\n'.repeat(300_000)}>>> b`, 2), { line: 300_001 })
})
