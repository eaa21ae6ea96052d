import type { JsonObject } from '../../schemas/json.js'
import type { Problem } from '../../schemas/problem.js'
import { toAddress } from '../addresses.js'
import { BUILT_IN, type Collection, SLUG_PLACE } from '../collections.js'
import { FrontMatterError } from '../front-matter/index.js'
import { withKeysSpelt } from '../json.js'
import { isReserved } from '../page-tree/ancestry.js'
import { decodeText, findGarbledLine, GARBLED } from '../text/decode.js'
import { toLineFeeds } from '../text/line-ends.js'
import { lineNumber } from '../text/lines.js'
import { Faults } from './faults.js'
import { readFields } from './fields.js'
import { type Outline, readOutline } from './outline.js'

export interface Declared {
  /** Absent if the declaration has an error. */
  collection?: Collection
  problems: Omit<Problem, 'file'>[]
}

export interface Neighbours {
  /** Of all the site's collections. */
  names: string[]
  /** Those that were read before this one, and so keep their addresses. */
  earlier: Collection[]
}

/** Folders and routes of Aerie's own, and the types of the built-in collections. */
const RESERVED_NAMES = 'custom post page category tag route tree terms search site'.split(' ')

const KEYS = ['label', 'singular', 'url', 'fields']
const MOST_PROBLEMS = 100

export const wrongDeclaration = (message: string, line = 1): Declared => ({
  problems: [{ line, level: 'error', message }],
})

/** Reads `content/collections/NAME.yml`, and never throws. */
export function readDeclaration(name: string, bytes: Buffer, neighbours: Neighbours): Declared {
  if (!/^[a-z][a-z0-9_-]{0,63}$/.test(name)) {
    const rule = 'Use up to 64 lower-case letters, digits, "-" and "_", starting with a letter.'
    return wrongDeclaration(`"${name}" cannot name a collection. ${rule}`)
  }
  if (RESERVED_NAMES.includes(name)) {
    return wrongDeclaration(`The name "${name}" is taken by Aerie itself. Choose another.`)
  }
  const garbledLine = findGarbledLine(bytes)
  if (garbledLine !== undefined) return wrongDeclaration(GARBLED, garbledLine)

  const text = toLineFeeds(decodeText(bytes))
  let outline: Outline
  try {
    outline = readOutline(text)
  } catch (error) {
    if (!(error instanceof FrontMatterError)) throw error
    const message = error.message.replace('The front matter', 'The file')
    return wrongDeclaration(message, lineNumber(text, error.offset))
  }

  const faults = new Faults()
  const collection = toCollection(name, withKeysSpelt(outline.written, KEYS), neighbours, faults)
  const problems = faults.all.slice(0, MOST_PROBLEMS).map(({ place, ...fault }) => {
    return { line: lineNumber(text, outline.offsetOf(place)), ...fault }
  })
  return faults.errors > 0 ? { problems } : { collection, problems }
}

function toCollection(name: string, written: JsonObject, neighbours: Neighbours, faults: Faults) {
  const builtIn = BUILT_IN.find((collection) => collection.name === name)
  const keys = builtIn ? ['label', 'fields'] : KEYS
  faults.refuseUnknownKeys(
    [],
    written,
    keys,
    builtIn ? `The declaration of ${name}` : 'A declaration',
  )

  const textAt = (key: string) => {
    const value = written[key] ?? ''
    if (typeof value === 'string') return value.trim() || undefined
    faults.refuse([key], `"${key}" must be text.`)
    return undefined
  }
  const reading = { faults, collections: neighbours.names }
  const fields = readFields(written.fields ?? {}, ['fields'], reading)
  const label =
    textAt('label') ?? name.charAt(0).toUpperCase() + name.slice(1).replace(/[-_]/g, ' ')
  if (builtIn) return { ...builtIn, label, fields }

  const pattern = textAt('url')
  const fault = pattern === undefined ? undefined : faultOfUrl(pattern, neighbours.earlier)
  if (fault) faults.refuse(['url'], fault)
  return {
    ...{ name, kind: 'entry', type: name, label, singular: textAt('singular') ?? 'Entry' },
    ...{ folders: [name], url: pattern === undefined ? null : toAddress(pattern), fields },
  } satisfies Collection
}

function faultOfUrl(pattern: string, earlier: Collection[]): string | undefined {
  const segments = toAddress(pattern).split('/').slice(1)
  const fixed = segments.filter((segment) => segment !== SLUG_PLACE)
  const [first = ''] = segments
  const isPlain = fixed.every((segment) => /^[\p{L}\p{N}][\p{L}\p{M}\p{N}._-]*$/u.test(segment))
  if (
    !isPlain ||
    /[?#]/.test(pattern) ||
    first === SLUG_PLACE ||
    segments.length !== fixed.length + 1
  ) {
    return `"url" must be a path such as /recipes/${SLUG_PLACE}: fixed names, and ${SLUG_PLACE} once after the first.`
  }
  if (isReserved(first) || first === 'category' || first === 'tag') {
    return `Addresses below /${first} belong to Aerie itself. Choose another "url".`
  }
  const rival = earlier.find(({ url }) => {
    const others = url?.split('/').slice(1) ?? []
    const meet = (own: string, index: number) =>
      own === others[index] || own === SLUG_PLACE || others[index] === SLUG_PLACE
    return others.length === segments.length && segments.every(meet)
  })
  return rival && `This "url" overlaps that of ${rival.name}. Choose another.`
}
