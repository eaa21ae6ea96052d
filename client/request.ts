import { AerieError, type ErrorDetail } from './error.js'
import { toQueryString } from './query-string.js'

/** What is handed on to `fetch`, such as `signal` and `headers`. */
export interface FetchOptions extends Omit<RequestInit, 'method' | 'body' | 'cache' | 'next'> {
  cache?: 'default' | 'force-cache' | 'no-cache' | 'no-store' | 'only-if-cached' | 'reload'
  /** For the cache of Next.js. */
  next?: { revalidate?: number | false; tags?: string[] }
}

export interface RequestOptions {
  /** A preview link's token, which shows its one document. Null turns off that of the client. */
  preview?: string | null | undefined
  init?: FetchOptions | undefined
}

/** `preview` and `init` hold for every request that does not give its own. */
export interface ClientOptions extends RequestOptions {
  /** Where the site is, with its sub-path if it has one. In a browser, a path will do. */
  url: string | URL
  /** An API token, for a server whose `contentApi` is `token`. */
  token?: string | undefined
  /** In place of the global one. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined
}

export interface Success {
  success: true
  data: unknown
  meta?: object
}

interface Failure {
  success: false
  error: string
  code: string
  details?: ErrorDetail[]
}

/** `path` is below the content API, and already encoded. What is not for `fetch` is a parameter. */
export type Request = (path: string, options?: RequestOptions & object) => Promise<Success>

export function connect(client: ClientOptions): Request {
  const root = `${siteUrlOf(client.url)}/api/content`

  return async (path, { preview = client.preview, init, ...parameters } = {}) => {
    const headers = new Headers(client.init?.headers)
    if (client.token) headers.set('authorization', `Bearer ${client.token}`)
    new Headers(init?.headers).forEach((value, name) => headers.set(name, value))
    const options: FetchOptions = { ...client.init, ...init, headers }
    if (preview) {
      // A framework's cache goes by these options, and not by what the server says.
      options.cache = 'no-store'
      delete options.next
    }

    const url = `${root}/${path}`
    const query = toQueryString({ ...parameters, preview: preview || undefined })
    // Looked up late, since frameworks replace it, and called bare, as browsers demand.
    const send = client.fetch ?? fetch
    return read(await send(query ? `${url}?${query}` : url, options), url)
  }
}

function siteUrlOf(given: string | URL): string {
  const url = String(given).trim()
  if (/^(https?:\/\/[^/?#]|\/)[^?#]*$/i.test(url)) return url.replace(/\/+$/, '')
  throw new TypeError(`The url must be that of a site, such as https://example.com, not "${url}".`)
}

/** `url` comes without its query, which may hold a preview token and so must stay out of logs. */
async function read(response: Response, url: string): Promise<Success> {
  const { ok, status } = response
  const answer = parseAnswer(await response.text())
  if (ok && answer?.success === true && 'data' in answer) return answer as Success
  if (answer?.success === false && answer.error && answer.code) {
    throw new AerieError(answer.error, { status, code: answer.code, details: answer.details ?? [] })
  }
  const message = `${url} answered ${status}, but not as Aerie does. Check the url, and any proxy.`
  throw new AerieError(message, { status, code: 'AERIE_UNEXPECTED_ANSWER' })
}

function parseAnswer(text: string): Partial<Success | Failure> | null {
  try {
    const answer: unknown = JSON.parse(text)
    return typeof answer === 'object' ? answer : null
  } catch {
    return null
  }
}
