/** The keys that lead to a place in a declaration. */
export type Place = string[]

export interface Fault {
  place: Place
  level: 'error' | 'warning'
  message: string
}

/** Gathers what is wrong in one declaration, so that its author hears all of it at once. */
export class Faults {
  readonly all: Fault[] = []
  errors = 0

  refuse(place: Place, message: string): void {
    this.all.push({ place, level: 'error', message })
    this.errors++
  }

  warn(place: Place, message: string): void {
    this.all.push({ place, level: 'warning', message })
  }

  refuseUnknownKeys(place: Place, object: object, known: string[], owner: string): void {
    for (const key of Object.keys(object).filter((each) => !known.includes(each))) {
      this.refuse([...place, key], `${owner} has no key "${key}". Use ${known.join(', ')}.`)
    }
  }
}
