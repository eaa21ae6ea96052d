import { type TObject, type TSchema, Type } from 'typebox'
import { flagOf } from '../text/flags.js'
import { numberIn } from '../text/numbers.js'

export type Environment = Record<string, string | undefined>

/** The variables that hosting platforms, Amazon's tools and Aether know by other names. */
const OTHER_NAMES: Record<string, string[] | undefined> = {
  AERIE_PORT: ['PORT'],
  AERIE_HOST: ['HOST'],
  AERIE_THEME_MARKETPLACE_CDN: ['THEME_MARKETPLACE_CDN'],
  AERIE_S3_REGION: ['AWS_REGION', 'AWS_DEFAULT_REGION'],
  AERIE_S3_ENDPOINT: ['AWS_ENDPOINT_URL_S3', 'AWS_ENDPOINT_URL'],
  AERIE_S3_ACCESS_KEY_ID: ['AWS_ACCESS_KEY_ID'],
  AERIE_S3_SECRET_ACCESS_KEY: ['AWS_SECRET_ACCESS_KEY'],
  AERIE_S3_SESSION_TOKEN: ['AWS_SESSION_TOKEN'],
}

/** `markdown.trustHtml` is `AERIE_MARKDOWN_TRUST_HTML`. */
export function variableName(key: string): string {
  return `AERIE_${key.replace(/\.|(?=[A-Z])/g, '_').toUpperCase()}`
}

/** The values that `env` gives to the keys of `schema`. An empty variable counts as unset. */
export function valuesFrom(env: Environment, schema: TObject, parent = ''): object {
  const values: Record<string, unknown> = {}
  for (const [key, property] of Object.entries(schema.properties)) {
    const name = variableName(parent + key)
    const text = [name, ...(OTHER_NAMES[name] ?? [])].map((each) => env[each]).find(Boolean)
    if (Type.IsObject(property)) values[key] = valuesFrom(env, property, `${parent}${key}.`)
    else if (text) values[key] = convert(text, property)
  }
  return values
}

/** Text that does not fit the type is left as text, for the schema to refuse by name. */
function convert(text: string, schema: TSchema): unknown {
  if (Type.IsArray(schema)) {
    const items = text.split(',').map((item) => item.trim())
    return items.filter(Boolean).map((item) => convert(item, schema.items))
  }
  if (Type.IsBoolean(schema)) return flagOf(text) ?? text
  if (Type.IsEnum(schema)) return text.trim().toLowerCase()
  return Type.IsInteger(schema) || Type.IsNumber(schema) ? numberIn(text) : text
}
