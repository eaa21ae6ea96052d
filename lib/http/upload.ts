import { createWriteStream } from 'node:fs'
import type { IncomingMessage } from 'node:http'
import type { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import createError from '@fastify/error'
import type { Multipart } from '@fastify/multipart'
import { InvalidDataError, isForCaller, withAnswer } from '../errors.js'
import { describeSize } from '../sizes.js'

const FileTooLargeError = createError<[]>('AERIE_FILE_TOO_LARGE', 'File too large', 413)

/** How long a refusal waits for the rest of the body, by whether the connection stays open. */
const PATIENCE_MS = { keptAlive: 1000, closing: 30_000 }
/** How long a client may go on sending a body that has been refused. */
const DISCARD_MS = 120_000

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

/** Reads a form to its end, keeping one file and the text fields. Undefined if it has no file. */
export async function receiveUpload(
  parts: AsyncIterable<Multipart>,
  { field, maxBytes, file }: UploadOptions,
): Promise<Upload | undefined> {
  const fields = new Map<string, string>()
  const unasked = byteCounter(maxBytes)
  let upload: Upload | undefined
  try {
    for await (const part of parts) {
      if (part.type === 'field') {
        if (part.valueTruncated) throw new Error(`The field "${part.fieldname}" is too long`)
        const { fieldname, value } = part
        fields.set(fieldname, typeof value === 'string' ? value : JSON.stringify(value))
      } else if (upload || part.fieldname !== field) {
        for await (const chunk of part.file) unasked.add(chunk as Buffer)
      } else {
        const counter = byteCounter(maxBytes)
        await writeToFile(file, part.file, counter.pass)
        const name = ((part.filename as string | undefined) ?? '').normalize('NFC')
        // This is how a browser sends a file input in which nothing was chosen.
        if (name === '' && counter.total() === 0) continue
        upload = { file, name, type: part.mimetype, size: counter.total(), fields }
      }
    }
  } catch (error) {
    if (isForCaller(error) || !(error instanceof Error) || isDiskError(error)) throw error
    const message = `The form cannot be read: ${error.message}.`
    throw withAnswer(new InvalidDataError(), { fields: { message } })
  }
  return upload
}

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

function byteCounter(maxBytes: number) {
  let total = 0
  function add(chunk: Buffer): Buffer {
    total += chunk.length
    if (total <= maxBytes) return chunk
    const message = `An upload may have at most ${describeSize(maxBytes)}.`
    throw withAnswer(new FileTooLargeError(), { fields: { message } })
  }
  async function* pass(chunks: AsyncIterable<Buffer>) {
    for await (const chunk of chunks) yield add(chunk)
  }
  return { add, pass, total: () => total }
}

/**
 * Throws away what is left of a refused body, and resolves when the answer may go. Many clients
 * read nothing until they have sent everything, and closing on them would lose the answer.
 */
export function discardBody(request: IncomingMessage, isKeptAlive: boolean): Promise<void> {
  if (request.readableEnded || request.destroyed) return Promise.resolve()
  return new Promise((resolve) => {
    const timers = [
      setTimeout(resolve, isKeptAlive ? PATIENCE_MS.keptAlive : PATIENCE_MS.closing),
      setTimeout(() => request.destroy(), DISCARD_MS).unref(),
    ]
    function finish(): void {
      for (const timer of timers) clearTimeout(timer)
      resolve()
    }
    request.once('end', finish).once('close', finish).unpipe().resume()
  })
}
