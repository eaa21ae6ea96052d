import type { Json } from '../../../schemas/json.js'
import type { Operation, Schema } from '../types.js'
import { choicesOf } from './schema-html.js'

export type Resolve = (schema: Schema) => Schema

export interface Call {
  method: string
  path: string
  operation: Operation
}

const MAX_DEPTH = 10

export const forSingleQuotes = (text: string): string => text.replaceAll("'", `'\\''`)

/** One word of a POSIX shell, whatever the text. */
const quoted = (text: string) => `'${forSingleQuotes(text)}'`

/** The least that a schema asks for. Text that the reader must supply is its name in capitals. */
function sampleOf(given: Schema, name: string, resolve: Resolve, depth = 0): Json {
  const schema = resolve(given)
  const stated = schema.const ?? schema.examples?.[0] ?? schema.default ?? schema.enum?.[0]
  if (stated !== undefined || depth > MAX_DEPTH) return stated ?? null
  const below = (inner: Schema, innerName = name) => sampleOf(inner, innerName, resolve, depth + 1)
  const [choice] = choicesOf(schema)
  if (choice) return below(choice)

  const { type, items = {}, properties = {}, required = [], minimum, maximum } = schema
  if (type === 'array') return [below(items)]
  if (type === 'boolean') return true
  if (type === 'number' || type === 'integer') return minimum ?? Math.min(maximum ?? 1, 1)
  if (type !== 'object') return name.replace(/(?<=[a-z])[A-Z]/g, '_$&').toUpperCase()
  return Object.fromEntries(required.map((key) => [key, below(properties[key] ?? {}, key)]))
}

export function curlFor(
  { method, path, operation }: Call,
  baseUrl: string,
  resolve: Resolve,
): string {
  const { parameters = [], requestBody, security } = operation
  const textOf = (schema: Schema, name: string) => {
    const sample = sampleOf(schema, name, resolve)
    return typeof sample === 'string' ? sample : JSON.stringify(sample)
  }
  const needed = (place: string) =>
    parameters
      .filter((parameter) => parameter.in === place && parameter.required)
      .map(({ name, schema }): [string, string] => [name, textOf(schema, name)])

  const inPath = new Map(needed('path'))
  const filled = path.replace(/\{([^}]+)\}/g, (_match, name: string) => inPath.get(name) ?? name)
  const query = new URLSearchParams(needed('query')).toString()
  const url = quoted(baseUrl + filled + (query && `?${query}`))
  const lines = [method === 'get' ? `curl ${url}` : `curl -X ${method.toUpperCase()} ${url}`]
  if (security.length > 0) lines.push('-H "Authorization: Bearer $AERIE_TOKEN"')
  for (const header of needed('header')) lines.push(`-H ${quoted(header.join(': '))}`)

  const { 'application/json': json, 'multipart/form-data': form } = requestBody?.content ?? {}
  if (json?.schema) {
    const body = JSON.stringify(sampleOf(json.schema, 'value', resolve))
    lines.push("-H 'Content-Type: application/json'", `-d ${quoted(body)}`)
  } else if (form?.schema) {
    const { properties = {}, required = [] } = resolve(form.schema)
    for (const name of required) {
      const field = properties[name] ?? {}
      const value = field.format === 'binary' ? '@FILE' : textOf(field, name)
      lines.push(`-F ${quoted(`${name}=${value}`)}`)
    }
  }
  return lines.join(' \\\n  ')
}
