/** A variable that is worked out only if a template reads it. Most themes read few of them. */
export class Later {
  constructor(readonly compute: () => unknown) {}
}

export const later = (compute: () => unknown): Later => new Later(compute)

/** A copy in which each `Later` is a property that computes its value once, when first read. */
export function withGetters(values: Record<string, unknown>): Record<string, unknown> {
  const object: Record<string, unknown> = {}
  for (const [key, given] of Object.entries(values)) {
    if (!(given instanceof Later)) {
      object[key] = given
      continue
    }
    let known: { value: unknown } | undefined
    Object.defineProperty(object, key, {
      enumerable: true,
      configurable: true,
      get: () => (known ??= { value: given.compute() }).value,
      set: (value: unknown) => (known = { value }),
    })
  }
  return object
}
