import t from 'tap'
import { aether, edit, read, yaml } from './support.js'

t.test('body text that a missing fence leaves in the front matter gets a warning', async (t) => {
  for (const [swallowed, line] of [
    ['# My heading\n\nUpdate: the shop has moved.\n', 4],
    ['# My heading\n\nUpdate: the shop has moved.', 4],
    ['## My heading\n', 4],
    ['Update: the shop has moved.\n', 4],
    ['Here is what to bring:\n\n- boots\n- a hat\n', 4],
    ['<b>Note</b>: soon\n', 4],
    ['    code\n', 2],
  ]) {
    const text = `---\ntitle: a\n\n${swallowed}\n---\n\nrest`
    t.match(read(text).warnings, [{ line, message: 'front matter' }], swallowed)
    const saved = edit(text, { updatedAt: '2025-01-01' })
    t.match(read(saved).warnings, [{ message: 'front matter' }], 'a save does not hide it')
  }
})

t.test('comments and empty lines in front matter get none', async (t) => {
  for (const text of [
    yaml('title: a\n\n# Search engines\n\ndescription: It is a sentence.\n'),
    yaml('title: a\n\n# draft: true\n'),
    yaml('title: a\n\n# Ask before changing this.\n'),
    yaml('title: a\n\n# Menu\nweight: 3\n\nsummary: It is a sentence.\n'),
    yaml('Title: a\n\nSummary: It is a sentence.\n'),
    yaml('title: a\n\nShowToc: true\n'),
    yaml('excerpt: |\n  a\n\n  # Heading\n\n  Note: it is text.\n'),
    aether('excerpt: "a\n\n# Heading\n\nNote: it is text.\n"'),
  ]) {
    t.strictSame(read(text).warnings, [], text)
  }
})

t.test('front matter after a comment, or between semicolons, is read and kept', async (t) => {
  for (const head of [
    '<!-- prettier-ignore -->\n---\ntitle: "A"\ndraft: true\n---',
    '<!--\n---\n-->\n\n<!-- b -->\n\n+++\ntitle = "A"\ndraft = true\n+++',
    '<!-- a -->\n{\n  "title": "A",\n  "draft": true\n}',
    ';;;\n{ "title": "A", "draft": true }\n;;;',
  ]) {
    const text = `${head}\n\nBody\n`
    t.match(read(text), { fields: { title: 'A', status: 'draft' }, body: /^Body$/ }, head)
    t.equal(edit(text, { title: 'B' }), text.replace('"A"', '"B"'))
  }
})

t.test(
  'front matter that opens in no known way is refused, but can be sent as a body',
  async (t) => {
    const between = (fence) => `${fence}\ntitle: A\ndraft: true\n${fence}`
    for (const head of [
      ...['—', '–––', '—-', '--', '\u200b---', '***', '===', ';;;'].map(between),
      '—\nTitle: A\n---',
      '<!-- a -->\n—\ntitle: A\n—',
      '<!-- a -->\n---\ntitle: A',
      ';;;\n"title": "A"\n;;;',
      'title: A\ndate: 2024-01-02\n---',
      'Title: A\nStatus: draft',
      '<!--\ntitle: A\ndraft: true\n-->',
    ]) {
      const text = `${head}\n\nBody`
      t.throws(() => read(text), { name: 'UnreadableDocument', message: 'front matter' }, head)
      t.equal(read(edit('Old', {}, text)).body, text)
    }
  },
)

t.test('rules and underlined headings are body', async (t) => {
  for (const body of [
    '<!-- a -->\n\n---\n\nText\n\n---\n\nMore',
    '<!-- a -->\n---\nNote: a heading\n---\nText',
    '<!-- a -->\n\n---\n\nDate: 5 May\n\n---',
    '<!-- author: Ann -->\n\nText',
    'Status: draft\n---\n\nText',
    'Author: Ann\nDate: 5 May\n\n---\n\nText',
    '# Plan\n\nStatus: draft\nAuthor: Ann',
    '***\n\nAuthor: Ann\n\n***',
    '—\nNote: a line of verse\n—',
    ';;; a comment in Lisp',
  ]) {
    t.match(read(body), { body, warnings: { length: 0 } }, body)
    t.equal(read(body).body, body)
  }
})
