import { createHash, randomBytes } from 'node:crypto'

/** 32 hex digits. */
export function newId(): string {
  return randomBytes(16).toString('hex')
}

/** 64 hex digits. */
export function newToken(): string {
  return randomBytes(32).toString('hex')
}

/** What is stored in place of a token. Tokens cannot be guessed, so a fast hash is enough. */
export function sha256(text: string): string {
  return createHash('sha256').update(text).digest('hex')
}
