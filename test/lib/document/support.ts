import { createDocument, editDocument, readDocument } from '../../../lib/document/index.js'

export const context = { path: 'posts/note.md', timezone: 'UTC' }

export const read = (text, options = {}) =>
  readDocument(Buffer.from(text), { ...context, ...options })

export const edit = (text, fields, body = undefined, options = {}) =>
  editDocument(Buffer.from(text), { fields, body }, { ...context, ...options }).toString()

export const create = (fields, body = 'Body', options = {}) =>
  createDocument(fields, body, { ...context, ...options }).toString()

const AETHER_KEYS = 'id: "1"\ncreatedAt: "2025-01-01T00:00:00.000Z"'

export const yaml = (lines) => `---\n${lines}\n---\n\nBody\n`
export const aether = (lines) => yaml(`${AETHER_KEYS}\n${lines}`)
export const toml = (lines) => `+++\n${lines}\n+++\n\nBody\n`
export const json = (lines) => `{\n${lines}\n}\n\nBody\n`
