import type { Json } from '../../schemas/json.js'
import type { Problem } from '../../schemas/problem.js'
import { toAddress } from '../addresses.js'
import { BUILT_IN, type Collection, SLUG_PLACE } from '../collections.js'
import { messageOf } from '../errors.js'
import { yaml } from '../front-matter/yaml/library.js'
import { isJsonObject } from '../json.js'
import { isReserved } from '../page-tree/ancestry.js'
import { decodeText, findGarbledLine } from '../text/decode.js'
import { toLineFeeds } from '../text/line-ends.js'
import { lineNumber } from '../text/lines.js'
import { Faults, type Place } from './faults.js'
import { readFields } from './fields.js'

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
  if (garbledLine !== undefined) {
    return wrongDeclaration(
      'The file is not UTF-8, and looks garbled. Save it as UTF-8.',
      garbledLine,
    )
  }

  const text = toLineFeeds(decodeText(bytes))
  const document = yaml().parseDocument(text, { prettyErrors: false, merge: true })
  const [slip] = document.errors
  if (slip) {
    return wrongDeclaration(
      `This is not valid YAML: ${slip.message}.`,
      lineNumber(text, slip.pos[0]),
    )
  }
  let written: Json
  try {
    // Through JSON, which refuses an alias that holds itself.
    written = JSON.parse(JSON.stringify(document.toJS() ?? {})) as Json
  } catch (error) {
    return wrongDeclaration(`This is not valid YAML: ${messageOf(error).split('\n', 1).join()}.`)
  }

  const faults = new Faults()
  const collection = toCollection(name, written, neighbours, faults)
  const problems = faults.all.map(({ place, ...fault }) => {
    return { line: lineNumber(text, offsetOf(document.contents, place)), ...fault }
  })
  return faults.errors > 0 ? { problems } : { collection, problems }
}

/** Where the deepest key of `place` stands that the file has. */
function offsetOf(node: unknown, [key, ...deeper]: Place, fallback = 0): number {
  const { isMap, isScalar } = yaml()
  for (const pair of isMap(node) ? node.items : []) {
    if (!isScalar(pair.key) || String(pair.key.value) !== key) continue
    return offsetOf(pair.value, deeper, pair.key.range?.[0])
  }
  return fallback
}

function toCollection(name: string, written: Json, neighbours: Neighbours, faults: Faults) {
  if (!isJsonObject(written)) {
    faults.refuse([], 'A declaration has the keys label, url and fields.')
    return undefined
  }
  const builtIn = BUILT_IN.find((collection) => collection.name === name)
  const keys = builtIn ? ['label', 'fields'] : ['label', 'singular', 'url', 'fields']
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
