import { ADMIN_PATH } from '../place'

// Two sites can share an origin.
const keyOf = (name: string) => `aerie ${ADMIN_PATH} ${name}`

/** Undefined if there is nothing, or if the browser refuses. */
export function readStored(name: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(keyOf(name)) ?? '')
  } catch {
    return undefined
  }
}

/** Undefined removes it. Returns whether the browser obliged. */
export function writeStored(name: string, value: unknown): boolean {
  try {
    if (value === undefined) localStorage.removeItem(keyOf(name))
    else localStorage.setItem(keyOf(name), JSON.stringify(value))
    return true
  } catch {
    return false
  }
}

export function storedNames(): string[] {
  try {
    const own = Object.keys(localStorage).filter((key) => key.startsWith(keyOf('')))
    return own.map((key) => key.slice(keyOf('').length))
  } catch {
    return []
  }
}
