/** The part of a JSON Schema validator's report that we read. */
interface SchemaFault {
  keyword: string
  instancePath: string
  params: object
  message?: string
}

export interface FieldProblem {
  field: string
  message: string
}

/** Turns a validator's report into one problem a field, with fields named as `a.b`. */
export function describeFaults(faults: SchemaFault[]): FieldProblem[] {
  const problems = new Map<string, string>()
  for (const { keyword, instancePath, params, message = 'is not valid' } of faults) {
    const steps = instancePath.split('/').slice(1)
    const named = (key: string): string[] => {
      const value: unknown = Reflect.get(params, key)
      return Array.isArray(value) ? value.map(String) : []
    }
    const add = (text: string, ...more: string[]) =>
      problems.set([...steps, ...more].join('.'), text)

    if (keyword === 'additionalProperties') {
      for (const key of named('additionalProperties')) add('is not a known key', key)
    } else if (keyword === 'required') {
      for (const key of named('requiredProperties')) add('is required', key)
    } else if (keyword === 'enum') {
      add(`must be one of ${named('allowedValues').join(', ')}`)
    } else if (!problems.has(steps.join('.'))) {
      add(message)
    }
  }
  return [...problems].map(([field, message]) => ({ field, message }))
}
