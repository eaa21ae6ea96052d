import { messageOf } from '../../errors.js'
import { NotResizableError } from '../errors.js'
import type { Recipe } from './recipes.js'

const TIMEOUT_SECONDS = 60

const ENCODER_OPTIONS = {
  webp: { quality: 80 },
  // The default effort takes several times as long, while a visitor waits.
  avif: { quality: 55, effort: 2 },
  jpeg: { quality: 82, progressive: true },
  png: {},
  gif: {},
}

/** Encodes a copy of the image in `file`: upright, in sRGB, and without any metadata. */
export async function resize(file: string, recipe: Recipe, maxMegapixels: number): Promise<Buffer> {
  const { default: sharp } = await import('sharp')
  // No file is read twice, so the cache would only hold memory and deleted files.
  sharp.cache(false)
  const { width, format, isAnimated } = recipe
  const image = sharp(file, {
    animated: isAnimated,
    autoOrient: !isAnimated,
    limitInputPixels: Math.ceil(maxMegapixels * 1e6),
    // Browsers show what there is of a damaged image, and so should its copies.
    failOn: 'none',
  })
  if (format === 'jpeg') image.flatten({ background: 'white' })
  try {
    return await image
      .resize({ width, withoutEnlargement: true })
      .toFormat(format, ENCODER_OPTIONS[format])
      .timeout({ seconds: TIMEOUT_SECONDS })
      .toBuffer()
  } catch (error) {
    const [reason = ''] = messageOf(error).replaceAll(file, 'the file').split('\n')
    throw new NotResizableError(`The decoder says: ${reason}`)
  }
}
