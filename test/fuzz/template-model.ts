// Random templates, each with what it should give by docs/template-language.md, in plain JavaScript.
import { runInThisContext } from 'node:vm'
import fc from 'fast-check'
import { digestOf } from '../../lib/digest.js'
import { shape } from './texts.js'

export const freshData = () => ({
  ...{ n: 2, s: 'b', digits: '10', none: null, empty: [], list: [3, 'a', null, [1, 2]] },
  rows: [{ n: 7, s: null }, { k: 1 }],
  o: { s: 'x', o: { n: 0 } },
})

const isObject = (value) => typeof value === 'object' && value !== null
const owns = (value, key) => value !== undefined && value !== null && Object.hasOwn(value, key)
const primitive = (value) => (isObject(value) ? String(value) : value)

/** The scope is `{ variables, loop }`. */
function lookUp({ variables, loop }, name, ifUnknown) {
  if (isObject(loop?.item) && owns(loop.item, name)) return loop.item[name]
  return owns(variables, name) ? variables[name] : ifUnknown
}

function add(left, right) {
  const [a, b] = [primitive(left), primitive(right)]
  return typeof a === 'string' || typeof b === 'string' ? `${a ?? ''}${b ?? ''}` : a + b
}

const OPERATORS = [
  ['&&', '||'],
  ['=', '==', '!=', '===', '!==', '<', '<=', '>', '>='],
  ['+', '-'],
  ['*', '/', '%', '**'],
].flatMap((signs, row) =>
  signs.map((sign) => ({
    sign,
    level: 3 + row,
    apply: sign === '+' ? add : runInThisContext(`(a, b) => a ${sign.replace(/^=$/, '==')} b`),
  })),
)

const node = (level, text, value, more = {}) => ({ level, text, value, ...more })
/** With parentheses only where the grammar needs them, so that precedence decides. */
const at = (level, part) => (part.level < level ? `(${part.text})` : part.text)

const name = fc.constantFrom(...Object.keys(freshData()), 'k', 'unknown', 'html_a', 'null')
const gap = fc.constantFrom('', ' ', '\n\t')
const leaf = fc.oneof(
  fc.constantFrom(0, 1, 2, 1.5, true, false).map((value) => node(9, String(value), () => value)),
  shape(
    (quote, text) => node(9, quote + text + quote, () => text),
    fc.constantFrom('"', "'", '`'),
    fc.constantFrom('', 'a', '1', ' ', '}}', '|', 's', 'length', '\\'),
  ),
  name.map((name) => node(9, name, (scope) => lookUp(scope, name, ''), { name })),
  fc.constantFrom(
    node(9, '@index', ({ loop }) => loop?.index),
    node(9, '@key', ({ loop }) => loop?.key),
  ),
)

function member(of, key, text) {
  return node(8, at(8, of) + text, (scope) => {
    const owner = of.name ? lookUp(scope, of.name) : of.value(scope)
    const property = String(key(scope))
    return owns(owner, property) ? owner[property] : undefined
  })
}

export const { expression } = fc.letrec((tie) => {
  const part = tie('expression')
  const operation = shape(
    (a, { sign, level, apply }, b, gap) =>
      node(level, [at(level, a), sign, at(level + 1, b)].join(gap), (scope) =>
        apply(a.value(scope), b.value(scope)),
      ),
    ...[part, fc.constantFrom(...OPERATORS), part, gap],
  )
  return {
    expression: fc.oneof(
      { maxDepth: 4, depthSize: 'xlarge', withCrossShrink: true },
      { arbitrary: leaf, weight: 3 },
      { arbitrary: operation, weight: 5 },
      part.map((a) => node(7, `!${at(7, a)}`, (scope) => !a.value(scope))),
      part.map((a) => node(7, `-${at(7, a)}`, (scope) => -a.value(scope))),
      shape(
        (test, a, b) =>
          node(2, `${at(3, test)}?${a.text}:${at(2, b)}`, (scope) =>
            (test.value(scope) ? a : b).value(scope),
          ),
        ...[part, part, part],
      ),
      shape(
        (a, b) =>
          node(1, `${a.text} | defaults(${b.text})`, (it) => a.value(it) || b.value(it) || ''),
        ...[part, part],
      ),
      shape((of, key) => member(of, key.value, `[${key.text}]`), part, part),
      shape(
        (of, key) => member(of, () => key, `.${key}`),
        part,
        fc.constantFrom('length', 's', 'o'),
      ),
      shape(
        (a, b) => node(9, `[${a.text},${b.text}]`, (it) => [a.value(it), b.value(it)]),
        part,
        part,
      ),
      part.map((a) => node(9, `{k:${a.text}}`, (scope) => ({ k: a.value(scope) }))),
    ),
  }
})

const printed = (value) => (Array.isArray(value) ? JSON.stringify(value) : String(value ?? ''))
const tag = (text, run, files = {}) => ({ text, run, files })
const filesOf = (...parts) => Object.assign({}, ...parts.map(({ files }) => files))

function loopOver(source, body, digit) {
  const text = `{{#each${digit} ${source}}}${body.text}{{/each${digit}}}`
  function run(scope) {
    const found = lookUp(scope, source, '')
    if (found && !isObject(found)) throw new RangeError('Only an array or an object has items.')
    const passes = Object.entries(found || {}).map(([key, item], index) =>
      body.run({ ...scope, loop: { key, item, index } }),
    )
    return passes.join('')
  }
  return tag(text, run, body.files)
}

function include(body) {
  const path = `${digestOf(body.text)}.html`
  function run(scope) {
    const { item } = scope.loop ?? {}
    const given = isObject(item) && !Array.isArray(item) ? item : {}
    return body.run({ variables: { ...scope.variables, ...given }, includer: scope })
  }
  return tag(`{{#include("${path}")}}`, run, { ...body.files, [path]: body.text })
}

function assign(scope, name, value) {
  scope.variables[name] = value
  if (scope.includer && name.startsWith('html_')) assign(scope.includer, name, value)
  return ''
}

export const { template } = fc.letrec((tie) => {
  const body = tie('template')
  return {
    template: fc.array(tie('statement'), { minLength: 1, maxLength: 3 }).map((parts) => {
      const run = (scope) => parts.map((part) => part.run(scope)).join('')
      return tag(parts.map(({ text }) => text).join(''), run, filesOf(...parts))
    }),
    statement: fc.oneof(
      { maxDepth: 3, depthSize: 'xlarge', withCrossShrink: true },
      name.map((name) => tag(`{{${name} | safe}},`, (it) => `${printed(lookUp(it, name, ''))},`)),
      expression.map((e) => tag(`{{${e.text}|safe}}`, (scope) => printed(e.value(scope)))),
      fc.constantFrom('}} ', '{ #if\n').map((text) => tag(text, () => text)),
      shape(
        (name, e) => tag(`{{#set ${name}=${e.text}}}`, (it) => assign(it, name, e.value(it))),
        ...[name, expression],
      ),
      shape(
        (a, b, first, second) =>
          tag(
            `{{#if ${a.text}}}${first.text}{{#elseif ${b.text}}}${second.text}{{ #else }}-{{ /if }}`,
            (it) => (a.value(it) ? first.run(it) : b.value(it) ? second.run(it) : '-'),
            filesOf(first, second),
          ),
        ...[leaf, leaf, body, body],
      ),
      shape(loopOver, fc.constantFrom('rows', 'list', 'o', 'none'), body, fc.constantFrom('', '1')),
      body.map(include),
    ),
  }
})
