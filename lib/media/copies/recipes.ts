import { posix } from 'node:path'
import type { MediaEntry } from '../entry.js'
import { NotResizableError } from '../errors.js'
import { urlOf } from '../names.js'
import { copyAddress, type CopyFormat, type Wish } from './addresses.js'

/** The formats that can be resized, each with the most pixels that a side of it can have. */
const LONGEST_SIDE = { webp: 16_383, avif: 16_384, jpeg: 65_500, png: Infinity, gif: 65_535 }
const MAX_NAME_BYTES = 255

export interface CopyRules {
  /** In ascending order. */
  widths: number[]
  maxMegapixels: number
}

/** One copy, in full. Wishes that come to the same recipe share a file. */
export interface Recipe {
  width: number
  format: CopyFormat | 'gif'
  isAnimated: boolean
}

export interface Copy {
  address: string
  width: number
}

interface Resizable {
  format: Recipe['format']
  width: number
  height: number
  frames: number
}

const canResize = (format: string): format is Recipe['format'] => format in LONGEST_SIDE
const canAnimate = (format: string) => format === 'webp' || format === 'gif'

/** Undefined for a drawing, an icon, and an animation that would not survive. */
export function resizable({ image }: MediaEntry): Resizable | undefined {
  const { format = '', width, height, frames = 1 } = image ?? {}
  if (!canResize(format) || !width || !height) return undefined
  return frames > 1 && !canAnimate(format) ? undefined : { format, width, height, frames }
}

function plan(image: Resizable, wish: Wish, { widths }: CopyRules): Recipe {
  const step = widths.find((width) => width >= (wish.width ?? Infinity)) ?? Math.max(...widths)
  const isAnimated = image.frames > 1
  const format = wish.format ?? image.format
  return {
    width: Math.min(step, image.width),
    format: isAnimated && !canAnimate(format) ? 'webp' : format,
    isAnimated,
  }
}

function obstacleTo(recipe: Recipe, image: Resizable, rules: CopyRules): string | undefined {
  if (image.width * image.height * image.frames > rules.maxMegapixels * 1e6) {
    const counting = recipe.isAnimated ? ', counting every frame' : ''
    return `An image may have at most ${rules.maxMegapixels} megapixels${counting}.`
  }
  const longest = LONGEST_SIDE[recipe.format]
  const isTooTall = (image.height * recipe.width) / image.width > longest
  return isTooTall ? `A ${recipe.format} image may be at most ${longest} pixels high.` : undefined
}

export function recipeFor(image: Resizable, wish: Wish, rules: CopyRules): Recipe {
  const recipe = plan(image, wish, rules)
  const obstacle = obstacleTo(recipe, image, rules)
  if (obstacle !== undefined) throw new NotResizableError(obstacle)
  return recipe
}

/** The WebP copies that a page may offer. The last has the original's width, if that is less. */
export function offeredCopies(entry: MediaEntry, rules: CopyRules): Copy[] {
  const image = resizable(entry)
  const copies: Copy[] = []
  if (!image) return copies
  for (const step of rules.widths) {
    const recipe = plan(image, { width: step, format: 'webp' }, rules)
    const address = copyAddress(urlOf(entry.path), step, 'webp')
    const isNameTooLong = Buffer.byteLength(posix.basename(address)) > MAX_NAME_BYTES
    if (isNameTooLong || obstacleTo(recipe, image, rules) !== undefined) break
    if (recipe.width !== copies.at(-1)?.width) copies.push({ address, width: recipe.width })
  }
  return copies
}
