import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { parseEnv } from 'node:util'
import { type TObject, type TSchema, Type } from 'typebox'
import { unlessMissing } from '../disk/missing.js'
import { decodeText } from '../text/decode.js'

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

export async function readDotEnv(dir: string): Promise<Environment> {
  const bytes = await unlessMissing(readFile(join(dir, '.env')))
  return bytes ? parseEnv(decodeText(bytes)) : {}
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
  if (Type.IsArray(schema)) return text.split(',').map((item) => convert(item.trim(), schema.items))
  if (Type.IsBoolean(schema) && /^(true|1|false|0)$/i.test(text)) return /^(true|1)$/i.test(text)
  if ((Type.IsInteger(schema) || Type.IsNumber(schema)) && /^\s*-?[\d.]+\s*$/.test(text)) {
    return Number(text)
  }
  return text
}
