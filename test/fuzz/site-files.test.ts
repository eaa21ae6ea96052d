// settings.json and its like, declarations, and dates.
import assert from 'node:assert/strict'
import fc from 'fast-check'
import { DateTime } from 'luxon'
import t from 'tap'
import { stringify as printYaml } from 'yaml'
import { readDate } from '../../lib/dates/index.js'
import { readDeclaration } from '../../lib/declarations/declaration.js'
import { checkFields } from '../../lib/fields/check.js'
import { readInCollection } from '../../lib/fields/conform.js'
import { editJsonText, readJsonText } from '../../lib/json-text.js'
import { context, yaml } from '../lib/document/support.js'
import { fuzz } from '../support/chance.js'
import { asJson, awkwardText, changed, choices, damaged, layouts, metadata } from './generators.js'

const lineCount = (text) => text.split(/\r\n?|\n/).length

const jsonEdits = fc.tuple(layouts, metadata(), metadata(), choices, fc.constantFrom('\n', '\r\n'))
fuzz(
  t,
  'JSON in any layout is read, and can be changed',
  jsonEdits,
  (drawn) => {
    const [print, value, other, choices, lineEnd] = drawn
    const bytes = Buffer.from(`// Ours\n${print(value)}\n`.replaceAll('\n', lineEnd))
    assert.deepEqual(readJsonText(bytes), { value })
    const wanted = asJson(changed(value, other, choices))
    const edited = editJsonText(bytes, wanted)
    assert.deepEqual(readJsonText(edited), { value: wanted }, String(edited))
    assert.ok(String(edited).startsWith(`// Ours${lineEnd}`))
    assert.doesNotMatch(String(edited).replaceAll(lineEnd, ''), /[\r\n]/)
  },
  100,
)

const damagedJson = damaged(metadata().map((value) => JSON.stringify(value, null, 1)))
fuzz(t, 'strict JSON is what JSON.parse takes', damagedJson, (source) => {
  const text = `\n${source.toWellFormed()}\n\n\n`
  const { value, fault, line } = readJsonText(Buffer.from(text), true)
  let parsed
  try {
    parsed = JSON.parse(text)
  } catch {
    return assert.ok(fault && line >= 1 && line <= lineCount(text), fault)
  }
  // Unlike JSON.parse, it refuses a key with two values, and keeps what a number would lose.
  if (/two values/.test(fault) || /\d{16}|e\+?\d{3}/i.test(text)) return
  assert.deepEqual(value, parsed)
})

const word = fc.constantFrom('a', 'b', '007', '1.10', 'true', 'null', 'no', '2024-01-02', 'é: #')
const rules = (type, own = {}) =>
  fc
    .record({ label: word, required: fc.boolean(), ...own }, { requiredKeys: [] })
    .map((rest) => ({ type, ...rest }))
const withAll = (arbitrary, needed) =>
  fc.tuple(arbitrary, fc.record(needed)).map(([a, b]) => ({ ...a, ...b }))
const { fields: declaredFields } = fc.letrec((tie) => ({
  fields: fc.dictionary(fc.constantFrom('a', 'b', '_c', 'é', 'constructor', 'min'), tie('field'), {
    maxKeys: 3,
  }),
  field: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      rules('text', { default: word, max: fc.integer({ min: 10, max: 99 }) }),
      rules('text', { pattern: fc.constantFrom('^\\d{3}$', '[a-z]+', '1') }),
      rules('number', { min: fc.constantFrom(-1.5, 0), default: fc.nat() }),
      rules('boolean', { default: fc.boolean() }),
      rules('date', { min: fc.constantFrom('2020', '2020-01-02') }),
      rules('media'),
      withAll(rules('select'), { options: fc.array(word, { minLength: 1, maxLength: 3 }) }),
      withAll(rules('reference'), { collection: fc.constant('posts') }),
    ),
    withAll(rules('list'), { of: tie('field') }),
    withAll(rules('object'), { fields: tie('fields') }),
  ),
}))
const declarations = fc
  .tuple(declaredFields, fc.constantFrom('any', 'flow'), fc.constantFrom(2, 4))
  .map(([fields, collectionStyle, indent]) => {
    const text = printYaml({ url: '/food/:slug', fields }, { collectionStyle, indent })
    return { fields: asJson(fields), text }
  })
const declare = (text) =>
  readDeclaration('recipes', Buffer.from(text), { names: ['posts'], earlier: [] })

fuzz(
  t,
  'a declaration reads as the rules that it was printed from',
  declarations,
  ({ fields, text }) => {
    const { collection, problems } = declare(text)
    assert.deepEqual([problems, collection.fields], [[], fields])
  },
  40,
)

const slips = damaged(declarations.map(({ text }) => text))
const entries = fc.tuple(
  slips,
  fc.dictionary(fc.constantFrom('a', 'b'), fc.jsonValue({ maxDepth: 2 }), { maxKeys: 2 }),
)
fuzz(
  t,
  'a damaged declaration is refused with a line, or can judge any file',
  entries,
  ([text, values]) => {
    const { collection, problems } = declare(text)
    assert.equal(
      collection === undefined,
      problems.some(({ level }) => level === 'error'),
    )
    for (const { line } of problems) assert.ok(line >= 1 && line <= lineCount(text), `line ${line}`)
    if (!collection) return
    const lines = Object.entries(values).map(([key, value]) => `${key}: ${JSON.stringify(value)}`)
    const { fields, warnings } = readInCollection(
      Buffer.from(yaml(lines.join('\n'))),
      collection,
      context,
    )
    assert.ok(warnings.length >= checkFields(fields, collection.fields, 'UTC').length)
    for (const { line } of warnings) assert.ok(Number.isInteger(line))
  },
  80,
)

// prettier-ignore
const NOTATIONS = [
  "yyyy-MM-dd'T'HH:mm:ss", "yyyy-MM-dd'T'HH:mm:ssZZ", 'yyyy-M-d H:mm:ss ZZZ', 'yyyy/MM/dd h:mm:ss a',
  "yyyyMMdd'T'HHmmssZZZ", "kkkk-'W'WW-c'T'HH:mm:ss", "yyyy-ooo'T'HH:mm:ss", 'MMMM d, yyyy h:mm:ss a',
  'EEE, dd MMM yyyy HH:mm:ss ZZZ', 'EEE MMM d HH:mm:ss yyyy ZZZ', 'EEEE d MMMM yyyy, HH:mm:ss z',
  'dd/MM/yyyy HH:mm:ss', 'M/d/yyyy h:mm:ss a', 'd.M.yyyy H:mm:ss', 'yyyy年M月d日 H:mm:ss',
]
const zones = fc.constantFrom('UTC', 'America/St_Johns', 'Europe/Lisbon', 'Australia/Lord_Howe')
const moments = fc
  .tuple(fc.noBias(fc.nat(2 ** 32)), zones, fc.constantFrom(...NOTATIONS))
  .map(([seconds, zone, notation]) => {
    const moment = DateTime.fromSeconds(seconds, { zone, locale: 'en-US' })
    return { moment, zone, notation, text: moment.toFormat(notation) }
  })

fuzz(
  t,
  'a date reads as the moment that Luxon printed it from',
  moments,
  ({ moment, zone, notation, text }) => {
    const { ok, time, reason } = readDate(text, zone)
    const isEitherWay = /^[dM]+\W[dM]/.test(notation) && !/MMM/.test(notation)
    if (isEitherWay && moment.day <= 12 && moment.day !== moment.month) {
      return assert.match(reason, /more than one way/)
    }
    assert.ok(ok, reason)
    const meant = /Z/.test(notation) ? [moment] : moment.getPossibleOffsets()
    assert.equal(time, Math.min(...meant.map((each) => each.toMillis())), text)
  },
)

const datePieces = fc.constantFrom(...'0 9 00 24 60 9999 - + : . T Z W pm UTC May'.split(' '), ' ')
const dateSlips = damaged(
  moments.map(({ text }) => text),
  fc.oneof(datePieces, datePieces, awkwardText),
)
fuzz(
  t,
  'any text is refused with a reason, or has an ISO form that means the same',
  fc.tuple(dateSlips, zones),
  ([text, zone]) => {
    const { ok, time, iso, reason } = readDate(text, zone)
    if (!ok) return assert.match(reason, /^The date "/)
    assert.equal(readDate(iso, zone).time, time, iso)
    assert.equal(readDate(new Date(time).toISOString(), zone).time, time)
  },
  1000,
)
