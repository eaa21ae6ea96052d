import { createHmac, randomBytes } from 'node:crypto'

const PREFIX = 'whsec_'

export const SECRET_BYTES = { least: 16, most: 64 }

const encodedKeyIn = (secret: string) => secret.slice(secret.startsWith(PREFIX) ? PREFIX.length : 0)
const keyIn = (secret: string) => Buffer.from(encodedKeyIn(secret), 'base64')

export function newSecret(): string {
  return PREFIX + randomBytes(32).toString('base64')
}

/** Node decodes any text as base64, but a receiver's library must find the same key in it. */
export function isSecret(text: string): boolean {
  const key = keyIn(text)
  const fits = key.length >= SECRET_BYTES.least && key.length <= SECRET_BYTES.most
  return fits && key.toString('base64') === encodedKeyIn(text)
}

/** The headers of Standard Webhooks for an attempt made now, with a signature for each secret. */
export function signedHeaders(id: string, body: string, secrets: string[]): Record<string, string> {
  const timestamp = String(Math.floor(Date.now() / 1000))
  const sign = (secret: string) =>
    createHmac('sha256', keyIn(secret)).update(`${id}.${timestamp}.${body}`).digest('base64')
  return {
    'webhook-id': id,
    'webhook-timestamp': timestamp,
    'webhook-signature': secrets.map((secret) => `v1,${sign(secret)}`).join(' '),
  }
}
