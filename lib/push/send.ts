import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { type FileHandle, open } from 'node:fs/promises'
import * as http from 'node:http'
import * as https from 'node:https'
import { basename } from 'node:path'
import { Readable } from 'node:stream'
import { isMissing } from '../disk/missing.js'
import { hasCode, messageOf } from '../errors.js'
import { kibibytes, mebibytes } from '../sizes.js'
import { DENIED, NOT_FOUND } from './files.js'
import type { Target } from './target.js'

const SILENCE_MS = 120_000
const CHUNK_BYTES = kibibytes(256)
/** Far more than any answer of the API. The rest of a longer one is not read. */
const ANSWER_BYTES = mebibytes(1)

/** The fault is in the local file, so sending it again will not help. */
export class FileError extends Error {}

export interface Reply {
  status: number
  headers: http.IncomingHttpHeaders
  text: string
}

export interface SendOptions {
  signal: AbortSignal
  /** Hears how many of the file's bytes have gone so far. */
  onSent: (bytes: number) => void
}

/**
 * Posts one file, once, and follows no redirect. Not with `fetch`, which tells no progress and
 * may keep a copy of the whole body.
 */
export async function sendFile(target: Target, path: string, options: SendOptions): Promise<Reply> {
  const file = await open(path).catch(throwFileError)
  try {
    const { size } = await file.stat().catch(throwFileError)
    const { type, head, tail } = formAround(basename(path))
    async function* body() {
      yield head
      yield* chunksOf(file, size, options.onSent)
      yield tail
    }
    const headers = {
      authorization: `Bearer ${target.token}`,
      'content-type': type,
      'content-length': head.length + size + tail.length,
    }
    const stream = Readable.from(body(), { objectMode: false })
    return await post(`${target.site}/api/media/upload`, stream, {
      headers,
      signal: options.signal,
    })
  } finally {
    await file.close()
  }
}

async function post(url: string, body: Readable, options: http.RequestOptions): Promise<Reply> {
  const client = url.startsWith('https:') ? https : http
  const request = client.request(url, { ...options, method: 'POST', timeout: SILENCE_MS })
  request.on('timeout', () => request.destroy(new Error(`no answer for ${SILENCE_MS / 1000} s`)))
  // A server that refuses early may hang up on the rest, and its answer is what counts.
  request.on('error', () => undefined)
  body.on('error', (error) => request.destroy(error)).pipe(request)
  try {
    const [response] = (await once(request, 'response')) as [http.IncomingMessage]
    const text = await textOf(response)
    return { status: response.statusCode ?? 0, headers: response.headers, text }
  } finally {
    body.destroy()
    if (!request.writableFinished) request.destroy()
  }
}

async function textOf(response: AsyncIterable<Buffer>): Promise<string> {
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of response) {
    chunks.push(chunk)
    if ((size += chunk.length) > ANSWER_BYTES) break
  }
  return Buffer.concat(chunks).toString()
}

/** The bytes of the multipart form that come before and after the file's. */
function formAround(name: string) {
  const boundary = `aerie-${randomUUID()}`
  // Servers read a backslash as the end of a folder's name.
  const quoted = name.replace(/[\p{Cc}\\]/gu, ' ').replaceAll('"', '\\"')
  const head = [
    `--${boundary}`,
    'Content-Disposition: form-data; name="dedupe"',
    '',
    'true',
    `--${boundary}`,
    `Content-Disposition: form-data; name="file"; filename="${quoted}"`,
    'Content-Type: application/octet-stream',
    '\r\n',
  ]
  return {
    type: `multipart/form-data; boundary=${boundary}`,
    head: Buffer.from(head.join('\r\n')),
    tail: Buffer.from(`\r\n--${boundary}--\r\n`),
  }
}

/** Fails before the form ends if the file is no longer of that size, so that no part is stored. */
async function* chunksOf(file: FileHandle, size: number, onSent: SendOptions['onSent']) {
  for (let sent = 0; ;) {
    const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, size - sent + 1))
    const { bytesRead } = await file.read({ buffer, position: sent }).catch(throwFileError)
    if (bytesRead === 0 && sent === size) return
    sent += bytesRead
    if (bytesRead === 0 || sent > size) throw new FileError('It changed while it was being sent.')
    yield buffer.subarray(0, bytesRead)
    onSent(sent)
  }
}

function throwFileError(cause: unknown): never {
  if (isMissing(cause)) throw new FileError(NOT_FOUND, { cause })
  if (hasCode(cause, 'EACCES', 'EPERM')) throw new FileError(DENIED, { cause })
  throw new FileError(`It cannot be read (${messageOf(cause)}).`, { cause })
}
