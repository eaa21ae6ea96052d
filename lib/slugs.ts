import { createHash } from 'node:crypto'
import { withPlainLetters } from './text/plain-letters.js'

const MAX_SLUG_BYTES = 200
const DIGEST_LENGTH = 8

/** Whether a slug is safe both in an address and as a file name. */
export function isValidSlug(slug: string): boolean {
  return Buffer.byteLength(slug) <= MAX_SLUG_BYTES && /^(?!\.)[\p{L}\p{M}\p{Nd}_.-]+$/u.test(slug)
}

/** The ASCII slug that follows a changed title, or undefined if no letter or digit is left. */
export function slugFromTitle(title: string): string | undefined {
  const spelled = foldLatin(title).trim().replace(/\s+/g, '-').replaceAll('&', '-and-')
  let slug = spelled
    .replace(/[^a-z0-9_-]/g, '')
    .replace(/-+/g, '-')
    .slice(0, MAX_SLUG_BYTES)
  // A hyphen stays at an end if the title has it there, but not if dropped characters bared it.
  if (!spelled.startsWith('-')) slug = slug.replace(/^-/, '')
  if (!spelled.endsWith('-')) slug = slug.replace(/-$/, '')
  return /[a-z0-9]/.test(slug) ? slug : undefined
}

/**
 * The slug for a file or folder name, in any script. It is always valid: a digest of the name
 * stands in for one that leaves nothing, and tells apart those that had to be cut.
 */
export function slugFromName(name: string): string {
  const slug = foldLatin(name)
    // Emoji are built with marks too, which must not outlive the symbol that they belong to.
    .replace(/[\ufe00-\ufe0f]|\u20e3/g, '')
    .replace(/[^\p{L}\p{M}\p{Nd}_.]+/gu, '-')
    .replace(/^[-.]+|-$/g, '')
  if (slug === '') return digestOf(name)
  if (Buffer.byteLength(slug) <= MAX_SLUG_BYTES) return slug
  const room = new Uint8Array(MAX_SLUG_BYTES - DIGEST_LENGTH - 1)
  const { read } = new TextEncoder().encodeInto(slug, room)
  return `${slug.slice(0, read).replace(/-$/, '')}-${digestOf(name)}`
}

/** Lower case, without the accents of Latin letters. In other scripts a mark makes the letter. */
function foldLatin(text: string): string {
  const lower = text.toLowerCase()
  if (/^[ -~]*$/.test(lower)) return lower
  const unaccented = lower.normalize('NFD').replace(/(\p{Script=Latin})\p{M}+/gu, '$1')
  return withPlainLetters(unaccented).normalize('NFC')
}

function digestOf(name: string): string {
  return createHash('sha256').update(name.normalize('NFC')).digest('hex').slice(0, DIGEST_LENGTH)
}
