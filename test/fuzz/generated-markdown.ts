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

const text = fc
  .array(
    fc.constantFrom(
      ...[
        'a',
        'heron',
        'Été',
        '東京',
        '1',
        ' ',
        ' ',
        ' ',
        ' ',
        "'",
        '"',
        '&',
        '>',
        '<',
        '%',
        '=',
        '`',
      ],
      ...[
        '&amp;',
        '&quot;',
        '&#39;',
        '&#10;',
        '&#9;',
        '\\<',
        '\\&',
        '\\"',
        '\t',
        '\u00a0',
        '\u2028',
        '="',
      ],
    ),
    { maxLength: 4 },
  )
  .map((parts) => parts.join(''))

const url = fc
  .tuple(
    fc.constantFrom('', '/', '#', 'https://example.com/', 'mailto:', '../', '?', 'x:'),
    fc.array(
      fc.constantFrom(...'a/é東%&\'"`[]{}|^~*+$@!,;=:\\', '%20', '%zz', '&amp;', '(a)', '🦉'),
      { maxLength: 4 },
    ),
  )
  .map(([start, rest]) => start + rest.join(''))

const title = fc.oneof(
  fc.constant(''),
  text.map((words) => ` "${words}"`),
  text.map((words) => ` (${words})`),
)

const phrase = fc.oneof(
  text,
  text,
  fc
    .tuple(fc.constantFrom('*', '**', '_', '~~', '`'), text)
    .map(([mark, words]) => mark + words + mark),
  fc
    .tuple(fc.constantFrom('', '!'), fc.oneof(text, span), url, title)
    .map(([bang, words, to, named]) => `${bang}[${words}](${to}${named})`),
  url.map((path) => ` https://example.com/${path} `),
)

const sentence = fc.array(phrase, { minLength: 1, maxLength: 3 }).map((parts) => parts.join(' '))
const sentences = (join) => fc.array(sentence, { minLength: 1, maxLength: 3 }).map(join)

const block = fc.oneof(
  fc
    .constantFrom('\n', '  \n', '\\\n', ' \n ')
    .chain((gap) => sentences((lines) => lines.join(gap))),
  fc.tuple(fc.constantFrom('# ', '## ', '###### '), sentence).map((parts) => parts.join('')),
  sentences((lines) => `${lines.join('\n')}\n===`),
  fc
    .tuple(
      fc.constantFrom('- ', '1. ', '7) ', '- [x] ', '- [ ] ', '> ', '> - ', '- # '),
      fc.constantFrom('\n', '\n\n', '\n  '),
    )
    .chain(([mark, gap]) => sentences((items) => items.map((item) => mark + item).join(gap))),
  fc.tuple(text, text).map(([language, code]) => `~~~${language}\n${code}\n~~~`),
  fc
    .tuple(
      fc.constantFrom('-|-', ':-|-:', ':-:|-'),
      fc.array(fc.array(sentence, { maxLength: 3 }), { maxLength: 2 }),
    )
    .map(([rule, rows]) =>
      ['a | b', rule, ...rows.map((cells) => `| ${cells.join(' | ')} |`)].join('\n'),
    ),
  fc.constant('---'),
)

/** Bodies of the usual blocks, full of the characters that HTML and URLs escape. */
export const plainMarkdown = fc.array(block, { maxLength: 3 }).map((blocks) => blocks.join('\n\n'))
