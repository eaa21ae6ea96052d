import iconv from 'iconv-lite'
import t from 'tap'
import { editDocument } from '../../../lib/document/index.js'
import { context, create, edit, json, read, toml, yaml } from './support.js'

t.test('a body that opens with code keeps its indentation', async (t) => {
  const file = (body) => `---\ntitle: A\n---\n\n${body}\n`
  const stored = file('    one\n    two')
  t.equal(read(file(' \n\tone\n\ttwo  \n')).body, '\tone\n\ttwo')
  t.equal(read(file('   one')).body, 'one')
  t.equal(read('{ "a": 1 }     one').body, 'one')
  t.equal(create({}, '\n    one\n'), '---\n---\n\n    one\n')
  t.equal(edit(file('one'), {}, '    one'), file('    one'))
  t.equal(edit(file('  one'), {}, '    one'), file('    one'))
  t.equal(edit(stored, {}, '\tone'), file('\tone'))
  t.equal(edit(stored, {}, 'one\n    two'), stored, 'sent back trimmed')
  t.equal(edit(stored, {}, 'one\n    three'), file('    one\n    three'))
  t.equal(edit(stored, {}, 'Text'), file('Text'))
  const crlf = stored.replaceAll('\n', '\r\n')
  t.equal(edit(crlf, {}, 'one\n    two'), crlf)
  t.equal(read(edit('Old', {}, '    ---\n    a')).body, '    ---\n    a')
})

t.test('a garbled file is not rewritten', async (t) => {
  const save = (bytes, fields) => editDocument(bytes, { fields }, context)
  const garbled = iconv.encode(yaml('title: Прогулка'), 'windows-1251')
  t.throws(() => save(garbled, { a: 1 }), { name: 'UnstorableDocument', message: 'as UTF-8' })
  t.ok(save(garbled, {}).equals(garbled))

  const mixed = Buffer.concat([Buffer.from(yaml('title: Прогулка')), Buffer.from([0xe9])])
  t.equal(save(mixed, { a: 1 }).toString(), `${yaml('title: Прогулка\na: 1')}é`)
  const dashes = iconv.encode(yaml('title: ————'), 'windows-1252')
  t.equal(save(dashes, { a: 1 }).toString(), yaml('title: ————\na: 1'))
})

t.test('text that is read from inside a map or list is saved there', async (t) => {
  for (const [text, fields, from, to] of [
    [yaml('author:\n  name: Ann # me\n  email: a@x'), { author: 'Bo' }, 'Ann', 'Bo'],
    [yaml('author: { display_name: Ann, id: 4 }'), { author: 'Bo' }, 'Ann', 'Bo'],
    [toml('[author]\nname = "Ann"\nemail = "a@x"'), { author: 'Bo' }, 'Ann', 'Bo'],
    [json('"author": { "name": "Ann", "id": 4 }'), { author: 'Bo' }, 'Ann', 'Bo'],
    [yaml('author:\n  email: a@x'), { author: 'Bo' }, 'a@x', 'a@x\n  name: "Bo"'],
    [yaml('author: [Ann, Bo]'), { author: 'Ann, Cy' }, 'Bo', 'Cy'],
    [
      yaml('author:\n  - name: Lee, Ann\n    id: 4\n  - name: Bo\n    id: 5'),
      { author: 'Lee, Ann, Cy' },
      'Bo',
      'Cy',
    ],
    [yaml('description:\n  title: Old\n  size: 2'), { seoDescription: 'New' }, 'Old', 'New'],
    [yaml('tags: [{ name: a, id: 1 }, b]'), { tags: ['a', 'z'] }, 'b]', 'z]'],
    [json('"tags": ["a", { "name": "b", "id": 1 }]'), { tags: ['b'] }, '"a", ', ''],
    [yaml('category:\n  name: Old\n  id: 1'), { category: 'New' }, 'Old', 'New'],
    [yaml('categories: [{ name: Old, id: 1 }, b]'), { category: 'New' }, 'Old', 'New'],
    [yaml('categories: [[Old, b], c]'), { category: 'New' }, 'Old', 'New'],
  ]) {
    t.equal(edit(text, fields), text.replace(from, to), text)
  }
})

t.test('a first category with a comma stays one name', async (t) => {
  const text = yaml('categories: ["Food, Drink", Bb]')
  t.strictSame(read(text).fields.category, ['Food, Drink'])
  t.equal(edit(text, { category: ['Food, Drink'] }), text)
  t.equal(edit(text, { category: ['Tea, Cake'] }), yaml('categories: ["Tea, Cake", Bb]'))
  t.equal(edit(text, { category: 'Tea' }), yaml('categories: ["Tea", Bb]'))
  t.equal(edit(text, { category: 'a, b' }), text.replace(']', ']\ncategory: "a, b"'))
})

t.test('a flag that the status overrules gets a warning, and follows a save', async (t) => {
  for (const [flag, agreeing] of [
    ['draft: true', 'draft: false'],
    ['Published: no', 'Published: yes'],
  ]) {
    const text = yaml(`status: published\n${flag}`)
    t.match(read(text).warnings, [{ line: 3, message: flag }])
    const saved = edit(text, { status: 'published' })
    t.equal(saved, yaml(`status: published\n${agreeing}`))
    t.strictSame(read(saved).warnings, [])
    t.equal(edit(text, read(text).fields), text, 'sent back whole')
  }
  const sent = { status: 'published', draft: true }
  t.equal(read(edit(yaml('draft: true'), sent)).fields.draft, false)
  t.equal(read(create(sent)).fields.draft, false)
  t.equal(edit(yaml('draft: false'), { status: 'draft', draft: false }), yaml('draft: true'))
})

t.test('a file below _drafts is a draft unless it states a status', async (t) => {
  const options = { path: 'posts/_drafts/2024/a.md' }
  t.equal(read('Body', options).fields.status, 'draft')
  t.equal(read(yaml('draft: false'), options).fields.status, 'draft')
  t.equal(read('Body', { path: 'posts/my_drafts/a.md' }).fields.status, undefined)
  const published = edit('Body', { status: 'published' }, undefined, options)
  t.equal(read(published, options).fields.status, 'published')
})
