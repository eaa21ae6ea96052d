import { once } from 'node:events'
import { type IncomingMessage, request as requestHttp } from 'node:http'
import { request as requestHttps } from 'node:https'
import { isIP, type LookupFunction } from 'node:net'
import type { Attempt } from '../../schemas/webhook.js'
import { messageOf } from '../errors.js'
import { VERSION } from '../package.js'
import type { AddressRules } from './address-rules.js'
import { permittedAddresses } from './destination.js'
import { signedHeaders } from './signing.js'

export interface Message {
  id: string
  url: string
  body: string
  secrets: string[]
}

export interface SendOptions {
  rules: AddressRules
  timeoutSeconds: number
  /** Ends the attempt early. */
  signal: AbortSignal
}

/** As much of an answer as is read. */
const ANSWER_BYTES = 1024
const ERROR_LENGTH = 300

/** Makes one attempt. Whatever goes wrong is in the result, and never thrown. */
export async function send(message: Message, options: SendOptions): Promise<Attempt> {
  const { rules, timeoutSeconds } = options
  const [at, start] = [new Date().toISOString(), performance.now()]
  const deadline = new AbortController()
  const timer = setTimeout(() => deadline.abort(), timeoutSeconds * 1000).unref()

  let outcome: Pick<Attempt, 'status' | 'error' | 'answer'>
  try {
    const response = await post(message, rules, AbortSignal.any([options.signal, deadline.signal]))
    const status = response.statusCode ?? 0
    outcome = { status, error: faultIn(status), answer: await startOf(response) }
  } catch (cause) {
    const isLate = deadline.signal.aborted
    const error = isLate ? `No answer came within ${timeoutSeconds} s.` : describe(cause)
    outcome = { status: null, error, answer: '' }
  }
  clearTimeout(timer)
  return { at, durationMs: Math.round(performance.now() - start), ...outcome }
}

async function post(message: Message, rules: AddressRules, signal: AbortSignal) {
  const url = new URL(message.url)
  // An address in the URL itself is connected to without a lookup.
  if (isIP(url.hostname) || url.hostname.startsWith('[')) await permittedAddresses(url, rules)

  const request = (url.protocol === 'https:' ? requestHttps : requestHttp)(url, {
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      'content-length': Buffer.byteLength(message.body),
      'user-agent': `Aerie/${VERSION}`,
      ...signedHeaders(message.id, message.body, message.secrets),
    },
    // A shared agent could reuse a connection, or a proxy, that these rules have not seen.
    agent: false,
    lookup: guardedLookup(url, rules),
    signal,
  })
  // Before the answer `once` reports a failure, and after it the status has decided.
  request.on('error', () => undefined).end(message.body)
  const [response] = (await once(request, 'response', { signal })) as [IncomingMessage]
  return response
}

/** The socket gets the very addresses that were checked, so a name cannot change in between. */
function guardedLookup(url: URL, rules: AddressRules): LookupFunction {
  return (_name, { all }, done) => {
    permittedAddresses(url, rules).then(
      (found) =>
        all || !found[0] ? done(null, found) : done(null, found[0].address, found[0].family),
      (error: unknown) => done(error as Error, []),
    )
  }
}

/** Leaving the loop closes the connection. */
async function startOf(response: IncomingMessage): Promise<string> {
  let bytes = Buffer.alloc(0)
  try {
    for await (const chunk of response) {
      bytes = Buffer.concat([bytes, chunk as Buffer])
      if (bytes.length >= ANSWER_BYTES) break
    }
  } catch {
    // A body that breaks off takes nothing from the status.
  }
  return bytes.toString('utf8', 0, ANSWER_BYTES)
}

function faultIn(status: number): string | null {
  if (status >= 200 && status < 300) return null
  const isRedirect = status >= 300 && status < 400
  return `The receiver answered ${status}${isRedirect ? ', and redirects are not followed' : ''}.`
}

/** A host with several addresses fails with an error for each, and no message of its own. */
function describe(cause: unknown): string {
  const causes: unknown[] = cause instanceof AggregateError ? cause.errors : [cause]
  return causes.map(messageOf).join('; ').trim().slice(0, ERROR_LENGTH)
}
