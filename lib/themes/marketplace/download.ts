import { describeSize } from '../../sizes.js'
import { ExplainedError } from '../errors.js'

const MAX_REDIRECTS = 5
const REDIRECTS = [301, 302, 303, 307, 308]

export interface DownloadLimits {
  bytes: number
  /** For the whole transfer, redirects included. */
  milliseconds: number
  /** Ends the transfer early. */
  signal: AbortSignal
  /** Refuses a redirect to any other origin. */
  staysOnOrigin?: boolean
}

/** The body at a URL. Every failure is an `ExplainedError`, which leaves out the URL's secrets. */
export async function* download(url: URL, limits: DownloadLimits): AsyncIterable<Uint8Array> {
  const transfer = new AbortController()
  const stop = () => transfer.abort(new ExplainedError('the server is stopping'))
  const late = new ExplainedError(`it took more than ${limits.milliseconds / 1000} seconds`)
  const timer = setTimeout(() => transfer.abort(late), limits.milliseconds)
  limits.signal.addEventListener('abort', stop)
  if (limits.signal.aborted) stop()
  try {
    const response = await follow(url, transfer.signal, limits.staysOnOrigin)
    if (!response.ok) throw new ExplainedError(`the answer was ${response.status}`)
    let size = 0
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      size += chunk.length
      if (size > limits.bytes) {
        throw new ExplainedError(`it is larger than the limit of ${describeSize(limits.bytes)}`)
      }
      yield chunk
    }
  } catch (cause) {
    const place = url.origin + url.pathname
    throw new ExplainedError(`${place} cannot be fetched: ${explain(cause)}.`, { cause })
  } finally {
    clearTimeout(timer)
    limits.signal.removeEventListener('abort', stop)
    transfer.abort()
  }
}

/** Downloads are often handed on to another host. That must be by HTTPS, as local services are not. */
async function follow(first: URL, signal: AbortSignal, staysOnOrigin = false): Promise<Response> {
  let url = first
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    if (url.username || url.password) throw new ExplainedError('a URL may not hold a password')
    const response = await fetch(url, { signal, redirect: 'manual' })
    const location = REDIRECTS.includes(response.status) && response.headers.get('location')
    if (!location) return response
    await response.body?.cancel()
    const next = new URL(location, url)
    if (next.origin !== url.origin && staysOnOrigin) {
      throw new ExplainedError('it redirects to another host')
    }
    if (next.origin !== url.origin && next.protocol !== 'https:') {
      throw new ExplainedError('it redirects to another host without HTTPS')
    }
    url = next
  }
  throw new ExplainedError('it redirects too often')
}

function explain(error: unknown): string {
  if (error instanceof ExplainedError) return error.message
  const cause = error instanceof Error ? error.cause : undefined
  const code = cause instanceof Error && 'code' in cause ? ` (${String(cause.code)})` : ''
  return `the connection failed${code}`
}
