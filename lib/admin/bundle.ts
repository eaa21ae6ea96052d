import { readFile } from 'node:fs/promises'
import { extname, join } from 'node:path'
import { unlessMissing } from '../disk/missing.js'
import type { Answer } from '../http/answer.js'
import { PACKAGE_ROOT } from '../package.js'
import type { Entry } from './page.js'

const BUNDLE = join(PACKAGE_ROOT, 'dist/admin')

const TYPES: Partial<Record<string, string>> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
}

interface Chunk {
  file: string
  isEntry?: boolean
  imports?: string[]
  css?: string[]
}

/** Undefined if the admin has not been built. */
export async function readEntry(): Promise<Entry | undefined> {
  const text = await unlessMissing(readFile(join(BUNDLE, 'manifest.json'), 'utf8'))
  const chunks = JSON.parse(text ?? '{}') as Record<string, Chunk>
  const entry = Object.values(chunks).find(({ isEntry }) => isEntry)
  if (!entry) return undefined

  const needed = new Set([entry])
  for (const { imports = [] } of needed) {
    for (const chunk of imports.flatMap((name) => chunks[name] ?? [])) needed.add(chunk)
  }
  const [, ...imported] = needed
  return {
    script: entry.file,
    preloads: imported.map(({ file }) => file),
    styles: [...needed].flatMap(({ css = [] }) => css),
  }
}

export async function readAsset(name: string): Promise<Answer | undefined> {
  const type = /^\w[\w.-]{0,200}$/.test(name) ? TYPES[extname(name)] : undefined
  const body = type && (await unlessMissing(readFile(join(BUNDLE, 'assets', name), 'utf8')))
  if (!type || body === undefined) return undefined
  // The name of each file holds a digest of it.
  const headers = { 'content-type': type, 'cache-control': 'public, max-age=31536000, immutable' }
  return { status: 200, headers, body }
}
