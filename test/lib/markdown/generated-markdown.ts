import fc from 'fast-check'

const words = fc.constantFrom(
  ...['a', 'heron', 'two words', 'Été', '東京', '🦉', '1', 'x_y', "it's", '"so"', ' ', ' ', ' '],
)

/** Pieces of inline syntax, whole and broken. */
const marks = fc.constantFrom(
  ...['*', '**', '***', '_', '__', '~', '~~', '`', '``', '\\', '\\*', '!', '.', ',', ':', '-', '#'],
  ...['[', ']', '(', ')', '![', '](/u)', '](/u "t")', '](<a b>)', '][r]', '[]', '[r]', '[^n]', '|'],
  ...['<', '>', '<b>', '</b>', '<a href="x">', '<!-- c -->', '&', '&amp;', '&#35;', '&nope;', '\t'],
  ...['https://example.com/a', 'www.example.com', 'me@example.com', '<https://example.com>', '  '],
  ...['{#id}', '\u00a0', '—', '“', '$', '+', '=', '^', '/', '?', ';', '&#0;', '&nbsp;', '\\|'],
)

const span = fc
  .tuple(fc.constantFrom('*', '**', '_', '~~', '`'), words)
  .map(([mark, text]) => mark + text + mark)

const inline = fc
  .array(fc.oneof(words, words, marks, span), { maxLength: 8 })
  .map((p) => p.join(''))

const container = fc.constantFrom(
  ...[
    '> ',
    '>',
    '- ',
    '* ',
    '+ ',
    '1. ',
    '2) ',
    '- [ ] ',
    '- [x] ',
    ' ',
    '  ',
    '   ',
    '    ',
    '\t',
  ],
)

const blockLine = fc.constantFrom(
  ...[
    '```',
    '```js',
    '~~~',
    '---',
    '===',
    '***',
    '-',
    '<div>',
    '</div>',
    '<pre>',
    '</pre>',
    '<!--',
  ],
  ...['-->', '[r]: /url', '[r]: /url "title"', '[^n]: note', '| a | b |', '| - | :-: |', 'a | b'],
  ...['-|-', '| a | b |\n| :- | -: |', '<img src="a.png">'],
)

const line = fc
  .tuple(
    fc.oneof(fc.constant([]), fc.array(container, { maxLength: 3 })),
    fc.constantFrom('', '', '', '', '', '# ', '### '),
    fc.oneof(inline, inline, blockLine),
  )
  .map(([containers, heading, rest]) => containers.join('') + heading + rest)

/** Short bodies that mix all of the syntax, much of it in ways that no author would. */
export const generatedMarkdown = fc
  .array(fc.tuple(line, fc.constantFrom('\n', '\n', '\n\n', '')), { maxLength: 8 })
  .map((lines) => lines.flat().join(''))
