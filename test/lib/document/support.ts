import fc from 'fast-check'
import { createDocument, editDocument, readDocument } from '../../../lib/document/index.js'

export const context = { path: 'posts/note.md', timezone: 'UTC' }

export const read = (text, options = {}) =>
  readDocument(Buffer.from(text), { ...context, ...options })

export const edit = (text, fields, body = undefined, options = {}) =>
  editDocument(Buffer.from(text), { fields, body }, { ...context, ...options }).toString()

export const create = (fields, body = 'Body', options = {}) =>
  createDocument(fields, body, { ...context, ...options }).toString()

export const AETHER_KEYS = 'id: "1"\ncreatedAt: "2025-01-01T00:00:00.000Z"'

export const yaml = (lines) => `---\n${lines}\n---\n\nBody\n`
export const aether = (lines) => yaml(`${AETHER_KEYS}\n${lines}`)
export const toml = (lines) => `+++\n${lines}\n+++\n\nBody\n`
export const json = (lines) => `{\n${lines}\n}\n\nBody\n`

/** `FC_SEED` and `FC_SCALE` search further than the suite has time for. */
export const runs = (count) => ({
  seed: Number(process.env.FC_SEED ?? 1),
  numRuns: count * Number(process.env.FC_SCALE ?? 1),
})

// prettier-ignore
const SYNTAX = [
  ' ', '  ', '\t', '\n', '\n', '\r', '\r\n', '"', '"', "'", '\\', '\\"', ':', ': ', '#', ' #', ' # ',
  ',', ', ', '[', ']', '{', '}', '-', '- ', '? ', '|', '>', '&a', '*a', '!', '%', '@', '`', '=', '.',
  '---', '...', '+++', '<<', '~', 'null', 'true', 'no', '0', '1.10', '1e3', '2024-01-02', 'a', 'b c',
  'é', '東', '😀', '\0', '\x1b', '\x7f', '\x85', '\xa0', '\u2028', '\ufeff',
]

/** Text that is rich in the characters that mean something to one of the formats. */
export const awkwardText = fc.oneof(
  { weight: 4, arbitrary: fc.string({ unit: fc.constantFrom(...SYNTAX), maxLength: 6 }) },
  fc.string({ unit: 'binary', maxLength: 6 }),
  fc.stringMatching(/^[a-z]{1,6}$/),
)
