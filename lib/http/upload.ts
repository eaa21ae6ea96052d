import { createWriteStream } from 'node:fs'
import type { IncomingMessage } from 'node:http'
import type { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import createError from '@fastify/error'
import type { FastifyMultipartBaseOptions, Multipart } from '@fastify/multipart'
import { hasCode, InvalidDataError, isForCaller, withAnswer } from '../errors.js'
import { describeSize, kibibytes } from '../sizes.js'
import { watchBody } from './request-body.js'

const FileTooLargeError = createError<[]>('AERIE_FILE_TOO_LARGE', 'File too large', 413)

const PARSER_LIMITS = {
  // It would cut a file short at its own limit, so we count the bytes ourselves.
  fileSize: Infinity,
  files: Infinity,
  fields: Infinity,
  parts: 100,
  fieldSize: kibibytes(64),
  headerSize: kibibytes(16),
}
/** The most that a form can have besides its files. */
const MAX_TEXT_BYTES = PARSER_LIMITS.parts * (PARSER_LIMITS.fieldSize + PARSER_LIMITS.headerSize)

export interface Upload {
  /** The temporary file that holds the bytes. */
  file: string
  /** The name that the client gave, in NFC and without folders. Never use it as a path. */
  name: string
  /** The media type that the client claims. */
  type: string
  size: number
  /** The form's text fields, wherever they came. */
  fields: ReadonlyMap<string, string>
}

export interface UploadOptions {
  /** The form field that holds the file. Of several, the first counts. */
  field: string
  maxBytes: number
  /** Where to write it. The caller removes this file, whatever the outcome. */
  file: string
}

export interface FormRequest {
  raw: IncomingMessage
  parts(options: FastifyMultipartBaseOptions): AsyncIterable<Multipart>
}

/** Reads a form to its end, keeping one file and the text fields. Undefined if it has no file. */
export async function receiveUpload(
  request: FormRequest,
  options: UploadOptions,
): Promise<Upload | undefined> {
  const { field, maxBytes } = options
  // Room for the file and for as much again that nobody asked for. The parser has no such limit.
  const maxFormBytes = 2 * maxBytes + MAX_TEXT_BYTES
  if (Number(request.raw.headers['content-length']) > maxFormBytes) throw tooLarge(maxBytes)
  const stopWatching = watchBody(request.raw, byteCounter(maxBytes, maxFormBytes).add)
  try {
    // The parser would wait for ever to hear of that.
    if (request.raw.destroyed) throw new Error('the connection was closed')
    return await readParts(request.parts(parserOptions(field)), options)
  } catch (error) {
    if (isForCaller(error) || !(error instanceof Error) || isDiskError(error)) throw error
    const cause = hasCode(error, 'FST_PARTS_LIMIT')
      ? `it has more than ${PARSER_LIMITS.parts} parts`
      : error.message
    const message = `The form cannot be read: ${cause}.`
    throw withAnswer(new InvalidDataError(), { fields: { message } })
  } finally {
    stopWatching()
  }
}

/** Whatever is left out here comes from the options of a host application's parser. */
function parserOptions(field: string): FastifyMultipartBaseOptions {
  return {
    preservePath: false,
    // The parser's own rule takes any text that is labelled as bytes for a file.
    isPartAFile: (name, type, filename) =>
      filename !== undefined || (name === field && type !== 'text/plain'),
    limits: PARSER_LIMITS,
  }
}

async function readParts(
  parts: AsyncIterable<Multipart>,
  { field, maxBytes, file }: UploadOptions,
): Promise<Upload | undefined> {
  const fields = new Map<string, string>()
  const unasked = byteCounter(maxBytes)
  let upload: Upload | undefined
  for await (const part of parts) {
    // The parser hands such a part on undecoded.
    if (/base64|quoted-printable/.test(part.encoding)) {
      throw new Error(`"${part.fieldname}" is in ${part.encoding}, and must be sent as it is`)
    }
    if (part.type === 'field') {
      const { fieldname, value, valueTruncated } = part
      if (valueTruncated)
        throw new Error(`"${fieldname}" has more than ${PARSER_LIMITS.fieldSize / 1024} KiB`)
      fields.set(fieldname, typeof value === 'string' ? value : JSON.stringify(value))
    } else if (upload || part.fieldname !== field) {
      for await (const chunk of part.file) unasked.add(chunk as Buffer)
    } else {
      const counter = byteCounter(maxBytes)
      await writeToFile(file, part.file, counter.pass)
      const name = nameIn(part)
      // This is how a browser sends a file input in which nothing was chosen.
      if (name === '' && counter.total() === 0) continue
      upload = { file, name, type: part.mimetype, size: counter.total(), fields }
    }
  }
  return upload
}

/** Browsers and curl write a quotation mark as `%22`. */
const nameIn = ({ filename = '' }: { filename?: string }) =>
  filename.replaceAll('%22', '"').normalize('NFC')

/** Settles only once the file is closed, or a late `open` could create it after its removal. */
async function writeToFile(
  file: string,
  source: Readable,
  pass: (chunks: AsyncIterable<Buffer>) => AsyncIterable<Buffer>,
): Promise<void> {
  const sink = createWriteStream(file, { mode: 0o600 })
  const closed = new Promise<void>((resolve) => sink.once('close', resolve))
  try {
    await pipeline(source, pass, sink)
  } finally {
    sink.destroy()
    await closed
  }
}

const isDiskError = (error: Error) => 'syscall' in error && error.syscall !== 'read'

function tooLarge(maxBytes: number): Error {
  const message = `An upload may have at most ${describeSize(maxBytes)}.`
  return withAnswer(new FileTooLargeError(), { fields: { message } })
}

/** Throws once it has counted more than `most`, and names the limit of an upload. */
function byteCounter(maxBytes: number, most = maxBytes) {
  let total = 0
  function add(chunk: Buffer): Buffer {
    total += chunk.length
    if (total > most) throw tooLarge(maxBytes)
    return chunk
  }
  async function* pass(chunks: AsyncIterable<Buffer>) {
    for await (const chunk of chunks) yield add(chunk)
  }
  return { add, pass, total: () => total }
}
