type Parameter = [name: string, value: string]

/** Options as a query string. Unknown ones go along, so that the server's refusal names them. */
export function toQueryString(options: object): string {
  const parameters = entriesOf(options).flatMap(([name, value]): Parameter[] => {
    if (value === null) return []
    if (name === 'filter') return entriesOf(value).flatMap((entry) => filterOn(...entry))
    const texts = listOf(value).map((each) => toText(name, each))
    return texts.length > 0 ? [[name, texts.join(',')]] : []
  })
  return new URLSearchParams(parameters).toString()
}

function filterOn(path: string, condition: unknown): Parameter[] {
  const field = `filter[${path}]`
  if (/[[\]]/.test(path)) throw new TypeError(`${field} cannot be sent: its name holds a bracket.`)
  if (Array.isArray(condition)) {
    throw new TypeError(`${field} is a list: use { in: […] } for any, or { eq: […] } for all.`)
  }
  if (typeof condition !== 'object' || condition === null || isDate(condition)) {
    return [[field, toText(field, condition)]]
  }
  return entriesOf(condition).flatMap(([operator, operand]) => {
    const name = `${field}[${operator}]`
    const texts = listOf(operand).map((each) => toText(name, each))
    return operator === 'in' ? oneOf(name, texts) : texts.map((text): Parameter => [name, text])
  })
}

/** The server splits `[in]` at commas and trims each part. It takes each `[in][]` whole. */
function oneOf(name: string, texts: string[]): Parameter[] {
  const isPlain = (text: string) => text !== '' && !text.includes(',') && text === text.trim()
  return texts.every(isPlain) ? [[name, texts.join(',')]] : texts.map((text) => [`${name}[]`, text])
}

function toText(name: string, value: unknown): string {
  if (typeof value === 'string' || typeof value === 'boolean') return String(value)
  if (typeof value === 'number' && Number.isFinite(value)) {
    // The server takes 1e-7 for text.
    return value.toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: 17 })
  }
  if (isDate(value) && !Number.isNaN(value.getTime())) return value.toISOString()
  if (value === null) throw new TypeError(`${name} cannot be null: use { exists: false }.`)
  throw new TypeError(`${name} must be text, a finite number, true, false or a valid Date.`)
}

/** `instanceof` would miss the dates of another realm, as in a frame or an edge sandbox. */
function isDate(value: unknown): value is Date {
  return Object.prototype.toString.call(value) === '[object Date]'
}

function entriesOf(object: unknown): [string, unknown][] {
  return Object.entries(object as object).filter(([, value]) => value !== undefined)
}

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [value])
