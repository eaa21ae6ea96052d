import { isValidName, MAX_NAME_LENGTH } from '../accounts/fields.js'
import { onField } from '../errors.js'
import { WebhookFieldError } from './errors.js'
import { isSecret, newSecret, SECRET_BYTES } from './signing.js'

const MAX_URL_LENGTH = 2000

export function wrongField(field: string, sentence: string): Error {
  return onField(field, new WebhookFieldError(sentence))
}

export function readUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined
  if (!url || !/^https?:$/.test(url.protocol) || url.port === '0') {
    throw wrongField('url', 'The URL must be one such as https://example.com/hook.')
  }
  if (url.username || url.password) {
    throw wrongField(
      'url',
      'The URL may not hold a name or a password. Check the signature instead.',
    )
  }
  if (url.href.length > MAX_URL_LENGTH) {
    throw wrongField('url', `The URL may have at most ${MAX_URL_LENGTH} characters.`)
  }
  return url
}

/** A blank name becomes the URL's host. */
export function readName(text: string | undefined, url: string): string {
  const name = text?.trim() || new URL(url).host.slice(0, MAX_NAME_LENGTH)
  if (isValidName(name)) return name
  const sentence = `The name may have at most ${MAX_NAME_LENGTH} characters, and no control characters.`
  throw wrongField('name', sentence)
}

/** A blank secret becomes a random one. */
export function readSecret(text: string | undefined): string {
  const secret = text?.trim() || newSecret()
  if (isSecret(secret)) return secret
  const { least, most } = SECRET_BYTES
  const sentence = `The secret must be whsec_ and ${least} to ${most} bytes in base64. Leave it out to get one.`
  throw wrongField('secret', sentence)
}
