const SCHEME = /^([a-z][a-z\d+-]*):(?!\d{2,5}(\/|$))/i
const EMAIL = /^[^\s@/]+@[^\s@/]+\.[^\s@/]+$/
const HOST = /^[\p{L}\d-]+(\.[\p{L}\d-]+)+(:\d+)?([/?#]\S*)?$/u

/** What was typed as a link that a menu can have, or undefined if it is none. */
export function toLinkAddress(typed: string): string | undefined {
  const text = typed.trim()
  if (/^[/#?]/.test(text)) return text
  if (/^(mailto|tel):\S/i.test(text)) return text
  if (SCHEME.test(text)) return /^https?:\/\//i.test(text) && URL.canParse(text) ? text : undefined
  if (EMAIL.test(text)) return `mailto:${text}`
  return HOST.test(text) ? `https://${text}` : undefined
}
