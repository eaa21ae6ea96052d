export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1)

export const asSentence = (text: string): string => (/[.!?…。]$/.test(text) ? text : `${text}.`)

/** Without capitals and accents, as a search compares it. */
export const folded = (text: string): string =>
  text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase()

/** An address as people read it. */
export function readable(url: string): string {
  try {
    return decodeURI(url)
  } catch {
    return url
  }
}

export function fileSize(bytes: number): string {
  if (bytes < 1024) return plural(bytes, 'byte')
  return bytes < 1024 ** 2
    ? `${Math.round(bytes / 1024)} KB`
    : `${(bytes / 1024 ** 2).toFixed(1)} MB`
}

/** The key that shortcuts are held with on this machine. */
export const MOD_KEY = /Mac|iPhone|iPad/.test(navigator.userAgent) ? '⌘' : 'Ctrl'
