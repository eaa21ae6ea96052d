/** Schemes that run code, hold a document of their own, or wrap another URL. */
const SCRIPT_SCHEME = /^(?:javascript|vbscript|livescript|data|blob|filesystem|view-source|jar):/i
const RASTER_IMAGE = /^data:image\/(?:a?png|avif|bmp|gif|jpe?g|webp|x-icon)[;,]/i

/** Browsers skip some control characters in a URL. Skipping all, and spaces, errs safely. */
function compact(url: string): string {
  return url.replace(/[\s\p{Cc}]+/gu, '')
}

/** Whether following or loading the URL, whose character references are decoded, may run code. */
export function isScriptUrl(url: string): boolean {
  if (!url.includes(':')) return false
  const address = compact(url)
  return SCRIPT_SCHEME.test(address) && !RASTER_IMAGE.test(address)
}

export function isHttpsUrl(url: string): boolean {
  return /^[ \t\n]*https:\/\//i.test(url)
}

/** Whether a `style` attribute holds one of the ways in which CSS has been able to run code. */
export function isScriptStyle(css: string): boolean {
  const unescaped = css
    .replace(/\\([\da-f]{1,6})\s?/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    .replace(/\/\*.*?(?:\*\/|$)|\\/gs, '')
  const danger = /(?:java|vb|live)script:|expression\(|-moz-binding|(?<![\w-])behavior:/i
  return danger.test(compact(css)) || danger.test(compact(unescaped))
}
