import { stat } from 'node:fs/promises'
import type { JsonObject } from '../../schemas/json.js'
import type { MediaType } from '../../schemas/media.js'
import { collect, type Content, contentOfFile } from './content.js'
import { because, EmptyFileError, FileTypeError, ImageTooLargeError } from './errors.js'
import { extensionOf, FILE_TYPES, fileTypeOf } from './file-types.js'
import { type ImageFacts, measureImage } from './formats/index.js'
import { pixelsIn } from './sidecar.js'

const SIGNATURE_BYTES = 4096

export interface IncomingFile {
  tempPath: string
  originalFilename: string
}

/** An upload that the rules allow. */
export interface Accepted extends IncomingFile {
  type: MediaType
  content: Content
  image?: ImageFacts
}

/** Judges an upload by its extension and its bytes. What the client calls it does not count. */
export async function accept(incoming: IncomingFile, maxMegapixels: number): Promise<Accepted> {
  const { tempPath, originalFilename } = incoming
  const content = contentOfFile(tempPath, (await stat(tempPath)).size)
  if (content.size === 0) throw because(new EmptyFileError(), 'The file is empty.')

  const fileType = fileTypeOf(originalFilename)
  if (!fileType) {
    const allowed = [...FILE_TYPES.keys()].join(', ')
    throw because(new FileTypeError(), `The name must end in one of these: ${allowed}.`)
  }
  const { type, format } = fileType
  const image = type === 'image' ? await measureImage(content) : undefined
  if (format !== undefined && format !== image?.format) {
    const found = await detectExtension(content)
    if (format !== 'pdf' || found !== 'pdf') throw wrongBytes(extensionOf(originalFilename), found)
  }

  const { width = 0, height = 0 } = image ?? {}
  if (format !== 'svg' && width * height > maxMegapixels * 1e6) {
    const limit = `An image may have at most ${maxMegapixels} megapixels`
    throw because(new ImageTooLargeError(), `${limit}, and this one is ${width} × ${height}.`)
  }
  return { tempPath, originalFilename, type, content, image }
}

/** By the first bytes alone: given a file, the detector would walk through all of an archive. */
async function detectExtension(content: Content): Promise<string | undefined> {
  const { fileTypeFromBuffer } = await import('file-type')
  const head = await collect(content.stream({ start: 0, end: SIGNATURE_BYTES - 1 }))
  // Scripts that make PDFs often print an empty line first, and every viewer forgives that.
  const start = head.toString('latin1').search(/[^ \t\r\n]/)
  // It throws for some files that are cut short.
  return (await fileTypeFromBuffer(head.subarray(start)).catch(() => undefined))?.ext
}

function wrongBytes(extension: string, found: string | undefined): Error {
  const isOther =
    found !== undefined && FILE_TYPES.get(found)?.format !== FILE_TYPES.get(extension)?.format
  const finding = isOther ? `those of a .${found} file` : 'damaged, or of another format'
  return because(
    new FileTypeError(),
    `The name ends in .${extension}, but the bytes are ${finding}.`,
  )
}

/** The sidecar of a new file. `form` holds the text fields that came with it. */
export function firstSidecar(upload: Accepted, form: ReadonlyMap<string, string>): JsonObject {
  const { originalFilename, image } = upload
  const now = new Date().toISOString()
  const common = { originalFilename, createdAt: now, updatedAt: now }
  if (!image) {
    const title = originalFilename.replace(/\..*/s, '')
    return { alt: form.get('alt') ?? '', description: '', title, ...common }
  }
  const width = image.width ?? pixelsIn(form.get('width'))
  const height = image.height ?? pixelsIn(form.get('height'))
  const size = { ...(width !== undefined && { width }), ...(height !== undefined && { height }) }
  return { alt: form.get('alt') ?? originalFilename, ...size, ...common }
}
