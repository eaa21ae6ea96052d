// The generated site, and what is in it, read without any of Aerie's code so that it can judge it.
import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

export const benchFile = (name) => join(import.meta.dirname, name)

/** The generator writes each front matter value as JSON. */
export function readPost(file) {
  const [, head, body] = /^---\n(.*?)\n---\n\n(.*)$/s.exec(readFileSync(file, 'utf8'))
  const lines = head.split('\n').map((line) => /^(\w+): (.*)$/.exec(line))
  return { ...Object.fromEntries(lines.map(([, key, value]) => [key, JSON.parse(value)])), body }
}

export const wordsOf = ({ title, excerpt, body }) =>
  `${title} ${excerpt} ${body.replace(/\]\(.*?\)/g, '')}`.toLowerCase().match(/[a-z]+/g)

/** `published` is newest first, as the API lists them. */
export function makeCorpus(dir, size) {
  const site = join(dir, 'site')
  execFileSync(process.execPath, [benchFile('make-corpus.mjs'), site, String(size)])
  const folder = join(site, 'content/data/posts')
  const published = readdirSync(folder)
    .map((name) => readPost(join(folder, name)))
    .filter(({ status }) => status === 'published')
    .sort((a, b) => b.publishDate.localeCompare(a.publishDate) || a.id.localeCompare(b.id))
  return { dir, site, folder, size, published }
}

/** `count` items, evenly apart. */
export const spread = (items, count) =>
  Array.from({ length: count }, (_, n) => items[Math.floor((n * items.length) / count)])
