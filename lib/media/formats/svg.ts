import { kibibytes } from '../../sizes.js'
import { decodeText } from '../../text/decode.js'
import type { Dimensions, Format } from './format.js'
import type { Reader } from './reader.js'

/** Room for the licence and the entities that may come before the root element. */
const HEAD_BYTES = kibibytes(256)

const QUOTED = `"[^"]*"|'[^']*'`
/** One piece of what may come first. A doctype's declarations count as pieces of their own. */
const PROLOG = String.raw`\s+|<\?[^]*?\?>|<!--[^]*?-->|<![A-Za-z](?:${QUOTED}|[^"'>[])*[>[]|%[\w.-]+;|\]\s*>`
const ROOT = new RegExp(String.raw`^<(?:[\w.-]+:)?svg(?=[\s/>])((?:${QUOTED}|[^"'>])*)>`)
const ATTRIBUTE = new RegExp(String.raw`\s([^\s=]+)\s*=\s*(${QUOTED})`, 'g')

const PIXELS_IN = new Map(
  Object.entries({ '': 1, px: 1, pt: 96 / 72, pc: 16, in: 96, cm: 96 / 2.54, mm: 96 / 25.4 }),
)

function rootAttributesIn(text: string): Map<string, string> | undefined {
  const prolog = new RegExp(PROLOG, 'y')
  let at = 0
  while (prolog.test(text)) at = prolog.lastIndex
  const attributes = ROOT.exec(text.slice(at))?.[1]?.matchAll(ATTRIBUTE)
  if (!attributes) return undefined
  return new Map(Array.from(attributes, ([, name = '', value = '']) => [name, value.slice(1, -1)]))
}

/** Undefined for a length that depends on the page, such as `100%`. */
function pixelsIn(length = ''): number | undefined {
  const [, amount, unit = ''] = /^([\d.e+-]{1,32}?)([a-z]{2})?$/.exec(length.trim()) ?? []
  const pixels = Number(amount) * (PIXELS_IN.get(unit) ?? NaN)
  return pixels > 0 ? pixels : undefined
}

async function measure(reader: Reader): Promise<Dimensions | undefined> {
  const root = rootAttributesIn(decodeText(await reader.read(0, HEAD_BYTES)))
  if (!root) return undefined
  const viewBox = (root.get('viewBox') ?? '').trim().split(/[\s,]+/, 4)
  const [boxWidth = NaN, boxHeight = NaN] = viewBox.slice(2).map(pixelsIn)
  const stated = { width: pixelsIn(root.get('width')), height: pixelsIn(root.get('height')) }
  const width = stated.width ?? ((stated.height ?? boxHeight) * boxWidth) / boxHeight
  const height = stated.height ?? (width * boxHeight) / boxWidth
  const size = { width: Math.max(Math.round(width), 1), height: Math.max(Math.round(height), 1) }
  return Object.values(size).every(Number.isSafeInteger) ? size : {}
}

/** Text has no signature, so this must be tried last. */
export const svg: Format = { name: 'svg', signature: /^/, measure }
