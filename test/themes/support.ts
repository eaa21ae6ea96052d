import { readdir } from 'node:fs/promises'
import { join } from 'node:path'
import { crc32, deflateRawSync } from 'node:zlib'
import { writeDeep } from '../support/site.js'

export const manifest = (fields = {}) => ({
  title: 'Kestrel',
  description: 'A theme for tests',
  version: '1.0.0',
  author: 'Aerie',
  tags: ['plain'],
  license: 'GPL-3.0-or-later',
  features: [],
  screenshot: '',
  ...fields,
})

export const themeFiles = (fields = {}, files = {}) => ({
  'theme.json': JSON.stringify(manifest(fields)),
  'templates/layout.html': '<p>Layout</p>',
  'assets/css/style.css': 'body { margin: 0 }',
  ...files,
})

export const inFolder = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [folder + path, content]))

export async function writeFiles(dir, files) {
  for (const [path, content] of Object.entries(files)) {
    if (content !== undefined) await writeDeep(join(dir, path), content)
  }
}

/** Every name below a folder, hidden ones too. A missing folder has none. */
export const treeOf = async (dir) =>
  (await readdir(dir, { recursive: true }).catch(() => [])).sort()

export const filesBelow = async (dir) => (await treeOf(dir)).filter((path) => /\.\w+$/.test(path))

function numbers(width, values) {
  const bytes = Buffer.alloc(width * values.length)
  values.forEach((value, index) => bytes.writeUIntLE(value, index * width, width))
  return bytes
}
const u16 = (...values) => numbers(2, values)
const u32 = (...values) => numbers(4, values)

/**
 * A zip of `{ path: content }`, then of `entries`, which can state what no zip library would:
 * `{ name, content, mode, size, checksum, flags, method, data, packedSize, extra }`.
 */
export function zipOf(files, entries = []) {
  const plain = Object.entries(files).filter(([, content]) => content !== undefined)
  const all = [...plain.map(([name, content]) => ({ name, content })), ...entries]
  const [body, index] = [[], []]
  let offset = 0
  for (const { content = '', mode = 0, flags = 0, method = 8, ...stated } of all) {
    const [name, bytes] = [Buffer.from(stated.name), Buffer.from(content)]
    const { size = bytes.length, checksum = crc32(bytes) } = stated
    const data = stated.data ?? (method === 8 ? deflateRawSync(bytes) : bytes)
    const { packedSize = data.length, extra = Buffer.alloc(0) } = stated
    const header = [
      u16(20, flags, method, 0, 33),
      u32(checksum, packedSize, size),
      u16(name.length),
    ]
    index.push(u32(0x02014b50), u16(0x314), ...header, u16(extra.length, 0, 0, 0, 0, mode))
    index.push(u32(offset), name, extra)
    body.push(u32(0x04034b50), ...header, u16(0), name, data)
    offset += 30 + name.length + data.length
  }
  const directory = Buffer.concat(index)
  const end = [
    u32(0x06054b50),
    u16(0, 0, all.length, all.length),
    u32(directory.length, offset),
    u16(0),
  ]
  return Buffer.concat([...body, directory, ...end])
}

export const FORM_TYPE = 'multipart/form-data; boundary=edge'

/** A form of `{ field, content, name?, type? }` parts. One with a name is a file. */
export function formOf(parts) {
  const encoded = parts.flatMap(({ field, content, name, type }) => [
    `--edge\r\nContent-Disposition: form-data; name="${field}"`,
    name === undefined ? '' : `; filename="${name}"`,
    type ? `\r\nContent-Type: ${type}` : '',
    '\r\n\r\n',
    content,
    '\r\n',
  ])
  return Buffer.concat([...encoded, '--edge--\r\n'].map((piece) => Buffer.from(piece)))
}

export const packagePart = (content) => ({ field: 'theme', name: 'theme.zip', content })

export const postForm = (site, body, options?) =>
  site.post('/api/themes/upload', body, { headers: { 'content-type': FORM_TYPE }, ...options })

export const upload = (site, zip) => postForm(site, formOf([packagePart(zip)]))

/** All that an install could leave on disk. */
export const footprintOf = async ({ dir }) => ({
  themes: await treeOf(join(dir, 'content/themes')),
  incoming: await treeOf(join(dir, '.aerie/incoming')),
})
