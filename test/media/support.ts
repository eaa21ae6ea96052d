import { readdir, readFile } from 'node:fs/promises'
import { join, relative } from 'node:path'
import { unlessMissing } from '../../lib/disk/missing.js'
import { openSite, writeDeep } from '../support/site.js'

const BOUNDARY = 'a-test-boundary'
export const FORM_HEADERS = { 'content-type': `multipart/form-data; boundary=${BOUNDARY}` }

/** A multipart body, spelt out so that a test decides the order and labels of its parts. */
export function formOf(parts) {
  const encoded = parts.flatMap(({ name = 'file', filename, type, value }) => [
    `--${BOUNDARY}\r\nContent-Disposition: form-data; name="${name}"`,
    filename === undefined ? '' : `; filename="${filename}"`,
    type === undefined ? '' : `\r\nContent-Type: ${type}`,
    '\r\n\r\n',
    value,
    '\r\n',
  ])
  return Buffer.concat([...encoded, `--${BOUNDARY}--\r\n`].map((piece) => Buffer.from(piece)))
}

export async function filesBelow(folder) {
  const found = await unlessMissing(readdir(folder, { recursive: true, withFileTypes: true }))
  return (found ?? [])
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
    .sort()
}

/** A site, with the ways to its uploads. Paths are relative to content/uploads. */
export async function openMediaSite(t, options = {}) {
  const site = await openSite(t, options)
  const onDisk = (path) => join(site.dir, 'content/uploads', path)
  const send = (parts, options) =>
    site.post('/api/media/upload', formOf(parts), { headers: FORM_HEADERS, ...options })
  const upload = (filename, value, fields = {}) =>
    send([{ filename, value }, ...Object.entries(fields).map(([name, value]) => ({ name, value }))])

  return Object.assign(site, {
    onDisk,
    send,
    upload,
    async add(...uploaded) {
      const response = await upload(...uploaded)
      if (response.statusCode !== 201) throw new Error(`The upload failed: ${response.body}`)
      return response.json().data
    },
    fetch: (url, options) => site.visit(`/content/uploads${url}`, options),
    list: async (query = '') => (await site.get(`/api/media${query}`)).json().data,
    copyIn: (path, bytes) => writeDeep(onDisk(path), bytes),
    stored: (path) => readFile(onDisk(path)),
    /** Every file that an upload could leave, finished or not. */
    leftovers: async () => [
      ...(await filesBelow(onDisk(''))),
      ...(await filesBelow(join(site.dir, '.aerie/incoming'))),
    ],
    copies: () => filesBelow(join(site.dir, '.aerie/cache/images')),
  })
}
