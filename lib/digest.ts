import { hash } from 'node:crypto'

/** A short name for some content, safe in a URL or an ETag. */
export function digestOf(content: Uint8Array | string): string {
  return hash('sha256', content, 'base64url').slice(0, 22)
}
