import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import t from 'tap'
import { LONG_PARAGRAPH, openRenderer, SHOWN_AS_TEXT } from './open-renderer.js'

const APPEND_HEADING = `export default ({ text = 'End' } = {}) => async (tree) => {
  tree.children.push({ type: 'heading', depth: 2, children: [{ type: 'text', value: String(text) }] })
}`

const files = {
  'append.mjs': APPEND_HEADING,
  'no-default.mjs': 'export const a = 1',
  node_modules: {
    'remark-append': {
      'package.json': JSON.stringify({ type: 'module', exports: './index.js' }),
      'index.js': APPEND_HEADING,
    },
  },
}

const urlIn = (folder) => pathToFileURL(join(folder, 'append.mjs'))
const ways = [
  ['a path', () => './append.mjs', 'end'],
  ['a URL', urlIn, 'end'],
  ['a package with options', () => ['remark-append', { text: 'Fin' }], 'fin'],
  ['a package with options that are not JSON', () => ['remark-append', { text: /re/ }], 're'],
  ['a function', async (folder) => (await import(urlIn(folder).href)).default, 'end'],
]

for (const [name, pluginIn, id] of ways) {
  t.test(`a plugin given as ${name} runs on short and long bodies`, async (t) => {
    const baseDir = t.testdir(files)
    const renderer = openRenderer(t, { plugins: [await pluginIn(baseDir)], baseDir })
    for (const markdown of ['a', LONG_PARAGRAPH]) {
      t.match((await renderer.render(markdown)).headings, [{ depth: 2, id }])
    }
  })
}

for (const plugin of ['remark-missing', './no-default.mjs']) {
  t.test(`${plugin} is named in the error`, async (t) => {
    const renderer = openRenderer(t, { plugins: [plugin], baseDir: t.testdir(files) })
    for (const markdown of ['a', LONG_PARAGRAPH]) {
      await t.rejects(renderer.render(markdown), { message: `plugin "${plugin}" cannot be loaded` })
    }
  })
}

t.test('a plugin can change the syntax', async (t) => {
  function withoutEmphasis() {
    this.data().micromarkExtensions.push({ disable: { null: ['attention'] } })
  }
  const renderer = openRenderer(t, { plugins: [withoutEmphasis] })
  t.equal((await renderer.render('*a*')).html, '<p>*a*</p>\n')
})

t.test('what a plugin makes is sanitised', async (t) => {
  const addHandler = () => (tree) => {
    tree.children[0].data = { hProperties: { className: 'lead', onClick: 'x' } }
  }
  const renderer = openRenderer(t, { plugins: [addHandler] })
  t.equal((await renderer.render('a')).html, '<p class="lead">a</p>\n')
})

t.test('a body on which a plugin fails is shown as text', async (t) => {
  const failing = () => () => {
    throw new Error('No such chart')
  }
  const renderer = openRenderer(t, { plugins: [failing] })
  t.match((await renderer.render('a')).html, SHOWN_AS_TEXT)
  t.match((await renderer.inspect('a')).remarks, [{ message: /No such chart/ }])
})
