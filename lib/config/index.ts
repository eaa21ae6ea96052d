import { existsSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { isIP } from 'node:net'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import createError from '@fastify/error'
import { type TObject, Type } from 'typebox'
import { Value } from 'typebox/value'
import { ConfigValues } from '../../schemas/config.js'
import { readS3Address } from '../cluster/objects/s3-address.js'
import { unlessMissing } from '../disk/missing.js'
import { STATE_FILES } from '../disk/state-folder.js'
import { messageOf } from '../errors.js'
import { isJsonObject } from '../json.js'
import { describeFaults } from '../schema-faults.js'
import { parseDotEnv } from './dot-env.js'
import { type Environment, valuesFrom, variableName } from './environment.js'

export interface Config extends ConfigValues {
  /** The site folder, absolute, as `stateDir` is. */
  dir: string
  /** The path that the site lives under: empty, or like `/blog`. */
  basePath: string
}

type Loosened<Value> = Value extends unknown[] | string | number | boolean | undefined
  ? Value
  : { [Key in keyof Value]?: Loosened<Value[Key]> }

/** What `aerie.config.js` exports, and what a program or the command line may pass. */
export type ConfigOverrides = Loosened<ConfigValues>

export interface SiteOptions extends ConfigOverrides {
  /** The folder that holds `content/`. Default: the current folder. */
  dir?: string
  /** The variables to read. Default: those of the process. */
  env?: Environment
}

const ConfigError = createError<[reason: string]>('AERIE_CONFIG', 'Wrong configuration: %s.')

export const CONFIG_FILE = 'aerie.config.js'

/** The configuration of a site that is there to be opened. */
export async function loadConfig(options: SiteOptions): Promise<Config> {
  const config = await readConfig(options)
  const { dir, stateDir } = config
  if (existsSync(join(stateDir, STATE_FILES.restoreJournal))) {
    throw new Error(`A restore into ${dir} did not finish: run "aerie restore" again.`)
  }
  if (config.databaseUrl === undefined && !existsSync(join(dir, 'content'))) {
    throw new Error(`${dir} is not a site: it has no content folder (make one with "aerie init").`)
  }
  return config
}

/** Options win over variables, variables over `.env`, and `.env` over `aerie.config.js`. */
export async function readConfig(options: SiteOptions): Promise<Config> {
  const { dir: folder = '.', env = process.env, ...overrides } = options
  const dir = resolve(folder)
  const values = merge(ConfigValues, [
    await importConfigFile(dir),
    valuesFrom(await readDotEnv(dir), ConfigValues),
    valuesFrom(env, ConfigValues),
    overrides,
  ])
  if (!Value.Check(ConfigValues, values)) {
    const problems = describeFaults(Value.Errors(ConfigValues, values))
    throw new ConfigError(problems.map(({ field, message }) => blame(field, message)).join('; '))
  }
  checkProxies(values)
  checkCluster(values)
  return {
    ...values,
    ...readPublicUrl(values),
    ...readAdminOrigin(values),
    corsOrigins: values.corsOrigins.map(toOrigin),
    dir,
    stateDir: resolve(dir, values.stateDir),
  }
}

export const wrongConfig = (key: string, fault: string): Error => new ConfigError(blame(key, fault))

function blame(key: string, message: string): string {
  return `${key} (${variableName(key.replace(/\.\d+$/, ''))}) ${message}`
}

async function readDotEnv(dir: string): Promise<Environment> {
  const bytes = await unlessMissing(readFile(join(dir, '.env')))
  const refuse = (line: number, fault: string) => new ConfigError(`line ${line} of .env ${fault}`)
  return bytes ? parseDotEnv(bytes, refuse) : {}
}

async function importConfigFile(dir: string): Promise<object> {
  const file = join(dir, CONFIG_FILE)
  if (!existsSync(file)) return {}
  const module = (await import(pathToFileURL(file).href).catch((error: unknown) => {
    throw new ConfigError(`${CONFIG_FILE} cannot be loaded (${messageOf(error)})`)
  })) as { default?: unknown }
  if (!isJsonObject(module.default)) {
    throw new ConfigError(`${CONFIG_FILE} must export an object as its default`)
  }
  return module.default
}

/** Lays each layer over the defaults. Unknown keys are kept, for the schema to refuse. */
function merge(schema: TObject, layers: object[]): unknown {
  const given = (key: string) =>
    layers.map((layer): unknown => Reflect.get(layer, key)).filter((value) => value !== undefined)
  const keys = new Set([schema.properties, ...layers].flatMap((layer) => Object.keys(layer)))
  const entries = [...keys].map((key): [string, unknown] => {
    const [property = {}, values] = [schema.properties[key], given(key)]
    if (Type.IsObject(property) && values.every(isJsonObject)) return [key, merge(property, values)]
    const chosen = Type.IsObject(property) ? values.find((v) => !isJsonObject(v)) : values.at(-1)
    return [key, chosen ?? Reflect.get(property, 'default')]
  })
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined))
}

function readPublicUrl({ publicUrl }: ConfigValues): Pick<Config, 'publicUrl' | 'basePath'> {
  if (publicUrl === undefined) return { basePath: '' }
  const url = URL.canParse(publicUrl) ? new URL(publicUrl) : undefined
  if (!url || !/^https?:$/.test(url.protocol) || url.search || url.hash) {
    throw wrongConfig('publicUrl', 'must be a URL such as https://example.com/blog')
  }
  const basePath = url.pathname.replace(/\/+$/, '')
  // The router would take these for parameters, or compare them decoded.
  if (/[%:*(]/.test(basePath)) {
    throw wrongConfig(
      'publicUrl',
      'must have a path of ASCII letters, digits and marks such as "-"',
    )
  }
  return { publicUrl: url.origin + basePath, basePath }
}

function readAdminOrigin({ adminOrigin, publicUrl }: ConfigValues): Pick<Config, 'adminOrigin'> {
  if (adminOrigin === undefined) return {}
  const url = URL.canParse(adminOrigin) ? new URL(adminOrigin) : undefined
  if (!url || !/^https?:$/.test(url.protocol) || url.href !== `${url.origin}/`) {
    throw wrongConfig('adminOrigin', 'must be an origin such as https://admin.example.com')
  }
  if (publicUrl === undefined || new URL(publicUrl).host === url.host) {
    throw wrongConfig('adminOrigin', 'needs a publicUrl on another host')
  }
  return { adminOrigin: url.origin }
}

/** As a browser sends it, which is not with the slash of an address that was copied from one. */
function toOrigin(text: string): string {
  return text.trim().toLowerCase().replace(/\/+$/, '')
}

function checkProxies({ trustedProxies }: ConfigValues): void {
  const isProxy = (text: string) =>
    /^(loopback|linklocal|uniquelocal)$/.test(text) || isIP(text.replace(/\/\d{1,3}$/, '')) !== 0
  const wrong = trustedProxies.find((text) => !isProxy(text))
  if (wrong === undefined) return
  throw wrongConfig('trustedProxies', `must list addresses or ranges, not "${wrong}"`)
}

/** No message quotes a value, which may hold a password. */
function checkCluster({ databaseUrl, s3 }: ConfigValues): void {
  if (databaseUrl !== undefined && !/^postgres(ql)?:\/\//.test(databaseUrl)) {
    throw wrongConfig('databaseUrl', 'must be a URL such as postgres://user:password@host/database')
  }
  if (s3.url === undefined) return
  if (databaseUrl === undefined) throw wrongConfig('s3.url', 'needs a databaseUrl')
  if (!readS3Address(s3.url)) {
    throw wrongConfig(
      's3.url',
      'must be s3://BUCKET or https://HOST/BUCKET, with or without a path, and hold no keys',
    )
  }
  if ((s3.accessKeyId === undefined) !== (s3.secretAccessKey === undefined)) {
    throw wrongConfig('s3.accessKeyId', 'and s3.secretAccessKey must be set together')
  }
}
