import { Marked } from './marked.js'

/** A value that is worked out only if a template reads it. Most themes read few of them. */
export class Later {
  #known: { value: unknown } | undefined

  constructor(private readonly compute: () => unknown) {}

  get value(): unknown {
    return (this.#known ??= { value: this.compute() }).value
  }

  toJSON(): unknown {
    // JSON.stringify does not call the `toJSON` of what another `toJSON` gave it.
    return this.value instanceof Marked ? this.value.text : this.value
  }
}

export const later = (compute: () => unknown): Later => new Later(compute)

/** For code that knows no `Later`: turns each, in place and at any depth, into a lazy property. */
export function withGetters<Data>(data: Data): Data {
  if (typeof data !== 'object' || data === null) return data
  for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(data))) {
    const value: unknown = property.value
    if (!(value instanceof Later)) {
      withGetters(value)
      continue
    }
    let current = later(() => withGetters(value.value))
    Object.defineProperty(data, key, {
      get: () => current.value,
      set: (given: unknown) => void (current = later(() => given)),
    })
  }
  return data
}
