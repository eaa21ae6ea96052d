import t from 'tap'
import { checkManifest } from '../../lib/themes/manifest-rules.js'
import { freeNameFor } from '../../lib/themes/theme.js'
import { manifest } from './support.js'

const VERSION = 'version must be in X.Y.Z format where X, Y, Z are numbers.'
const SCREENSHOT =
  'screenshot must be one of: screenshot.jpg, screenshot.jpeg, screenshot.png, screenshot.webp, screenshot.avif, screenshot.svg.'
const REQUIRED = 'title description version author tags license features screenshot'.split(' ')

const RELEASE = {
  date: '2024-02-29',
  type: 'minor',
  highlights: ['Dark mode'],
  breakingChanges: false,
  migrationRequired: true,
}
const released = (fields) => ({ releases: { '1.0.0': { ...RELEASE, ...fields } } })

const refused = [
  ...REQUIRED.map((field) => [{ [field]: undefined }, `Missing required field: "${field}"`]),
  [
    { title: undefined, tags: undefined, license: 'MIT' },
    'Missing required field: "title"',
    'Missing required field: "tags"',
  ],
  ...['title', 'description', 'author'].flatMap((field) =>
    ['', ' \t', 7, null].map((value) => [
      { [field]: value },
      `${field} must be a non-empty string.`,
    ]),
  ),
  ...['1.0', 'v1.0.0', '1.0.0-beta', '1.0.0\n', '1.0.0.0', 1].map((version) => [
    { version },
    VERSION,
  ]),
  [{ authorUrl: null }, 'authorUrl must be a string.'],
  [{ authorUrl: 'http://example.com' }, "authorUrl must start with 'https://'."],
  [{ authorUrl: 'https://' }, 'authorUrl must be a valid HTTPS URL.'],
  ...['tags', 'features', 'colors'].flatMap((field) => [
    [{ [field]: 'blog' }, `${field} must be an array.`],
    [{ [field]: ['blog', 1] }, `${field} array must contain only strings.`],
  ]),
  ...['MIT', 'gpl-3.0-or-later'].map((license) => [
    { license },
    "license must be 'GPL-3.0-or-later'.",
  ]),
  [{ screenshot: false }, 'screenshot must be a string.'],
  ...['shot.gif', 'png', 'assets/shot.png', '..\\shot.png'].map((screenshot) => [
    { screenshot },
    SCREENSHOT,
  ]),
  [{ changelog: ['Fixed'] }, 'changelog must be an object whose keys are versions.'],
  [{ changelog: { latest: [] } }, 'changelog key "latest" must be in X.Y.Z format.'],
  [{ changelog: { '1.0.0': 'Fixed' } }, 'changelog["1.0.0"] must be an array.'],
  [{ changelog: { '1.0.0': [1] } }, 'changelog["1.0.0"] array must contain only strings.'],
  [{ releases: null }, 'releases must be an object whose keys are versions.'],
  [{ releases: { 1: RELEASE } }, 'releases key "1" must be in X.Y.Z format.'],
  [{ releases: { '1.0.0': [] } }, 'releases["1.0.0"] must be an object.'],
  ...['2023-02-29', '2024-13-01', '1 May 2024', undefined].map((date) => [
    released({ date }),
    'releases["1.0.0"].date must be a date in YYYY-MM-DD format.',
  ]),
  [released({ type: 'huge' }), `releases["1.0.0"].type must be 'major', 'minor' or 'patch'.`],
  [released({ highlights: undefined }), 'releases["1.0.0"].highlights must be an array.'],
  ...['breakingChanges', 'migrationRequired'].map((key) => [
    released({ [key]: 'no' }),
    `releases["1.0.0"].${key} must be true or false.`,
  ]),
  [{ version: '1', tags: {} }, VERSION, 'tags must be an array.'],
]

const accepted = [
  { authorUrl: '' },
  { authorUrl: 'https://example.com/me' },
  { tags: [], features: [], colors: [] },
  { colors: ['#fff', 'teal'], unknown: { keys: 'are kept' } },
  ...['jpg', 'jpeg', 'PNG', 'webp', 'avif', 'svg'].map((type) => ({ screenshot: `a b.${type}` })),
  { version: '10.20.300', changelog: { '1.0.0': ['Added: all of it'] } },
  released({}),
]

t.test('theme.json is held to each rule', async (t) => {
  for (const [fields, ...messages] of [...refused, ...accepted.map((fields) => [fields])]) {
    t.strictSame(checkManifest(manifest(fields)), messages, JSON.stringify(fields))
  }
})

t.test('a title gives a folder name that is safe and free', async (t) => {
  for (const [title, taken, name] of [
    [' My Theme: 2! ', [], 'my_theme_2'],
    ['../../etc', [], 'etc'],
    ['_temp', [], 'temp'],
    ['東京', [], 'theme'],
    ['Owl', ['OWL', 'owl_1'], 'owl_2'],
    ['a'.repeat(999), [], 'a'.repeat(200)],
  ]) {
    t.equal(freeNameFor(title, taken), name)
  }
})
