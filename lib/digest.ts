import { createHash } from 'node:crypto'

/** A short name for some content, safe in a URL or an ETag. */
export function digestOf(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('base64url').slice(0, 22)
}
