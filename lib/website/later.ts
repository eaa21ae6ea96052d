/** A variable that is worked out only if a template reads it. Most themes read few of them. */
export class Later {
  #known: { value: unknown } | undefined

  constructor(private readonly compute: () => unknown) {}

  get value(): unknown {
    return (this.#known ??= { value: this.compute() }).value
  }
}

export const later = (compute: () => unknown): Later => new Later(compute)

const GIVEN = Symbol('given values')

interface WithGetters {
  [GIVEN]: Record<string, unknown>
}

// One for each name in our own code. With closures of its own, each object would get a hidden class
// of its own, and outlive the collector's quick rounds.
const accessors = new Map<string, PropertyDescriptor>()

function accessorFor(key: string): PropertyDescriptor {
  const accessor = accessors.get(key) ?? {
    enumerable: true,
    configurable: true,
    get(this: WithGetters) {
      const given = this[GIVEN][key]
      return given instanceof Later ? given.value : given
    },
    set(this: WithGetters, value: unknown) {
      this[GIVEN][key] = value
    },
  }
  accessors.set(key, accessor)
  return accessor
}

/** Takes over `values`: each `Later` becomes a property that computes its value when first read. */
export function withGetters(values: Record<string, unknown>): Record<string, unknown> {
  const object: Record<string, unknown> = Object.defineProperty({}, GIVEN, { value: values })
  for (const key in values) {
    if (values[key] instanceof Later) Object.defineProperty(object, key, accessorFor(key))
    else object[key] = values[key]
  }
  return object
}
