import { type Snapshot, textAt } from './snapshot.js'

const MOST_BYTES = 200
/** Short enough for a number to follow, in any script. */
const MOST_DERIVED_BYTES = 120

/** Latin letters whose stroke or ligature Unicode does not take apart. */
const PLAIN: Partial<Record<string, string>> = {
  ...{ ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l' },
  ...{ đ: 'd', ð: 'd', þ: 'th', ħ: 'h', ı: 'i', '&': ' and ' },
}

export function isValidSlug(slug: string): boolean {
  return new Blob([slug]).size <= MOST_BYTES && /^(?!\.)[\p{L}\p{M}\p{Nd}_.-]+$/u.test(slug)
}

/** Always valid. Latin letters lose their accents, and other scripts stay as they are. */
export function slugOf(title: string): string {
  const words = title
    .toLowerCase()
    .normalize('NFD')
    .replace(/(\p{Script=Latin})\p{M}+/gu, '$1')
    .replace(/['’]|[\ufe00-\ufe0f]|\u20e3/g, '')
    .replace(/[^a-z]/g, (letter) => PLAIN[letter] ?? letter)
    .normalize('NFC')
    .replace(/[^\p{L}\p{M}\p{Nd}]+/gu, '-')
  const { read } = new TextEncoder().encodeInto(words, new Uint8Array(MOST_DERIVED_BYTES))
  return words.slice(0, read).replace(/^-|-$/g, '') || 'untitled'
}

export function isSlugOfTitle(snapshot: Snapshot): boolean {
  const [slug, derived] = [textAt(snapshot, 'slug'), slugOf(textAt(snapshot, 'title'))]
  // A small number tells it from a namesake. A year is somebody's choice.
  return slug.startsWith(derived) && /^(-[1-9]\d?)?$/.test(slug.slice(derived.length))
}
