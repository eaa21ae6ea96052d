import { existsSync, readdirSync } from 'node:fs'
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import createError from '@fastify/error'
import type { JsonObject } from '../../schemas/json.js'
import type { Config } from '../config/index.js'
import { realPathOf } from '../disk/containment.js'
import { statOf } from '../disk/walk.js'
import { InvalidDataError, onField } from '../errors.js'
import { textSetting } from '../site/settings.js'
import { MARKER } from './output-folder.js'
import { STAGING } from './stage.js'

/** What a caller may ask for. The settings fill in the rest. */
export interface ExportRequest {
  outputDir?: string
  baseUrl?: string
  cleanUrls?: boolean
}

export interface ExportOptions {
  /** Absolute. */
  outputDir: string
  /** With no trailing slash. Empty, or a bare path, if the host is not known. */
  baseUrl: string
  basePath: string
  cleanUrls: boolean
}

const OutputDirError = createError<[]>('AERIE_INVALID_OUTPUT_DIR', 'Invalid output directory', 400)

/** Holds the time at which the last good build ended. */
export const lastExportFile = ({ stateDir }: Config): string => join(stateDir, 'last-export')

export function exportDefaults(settings: JsonObject, config: Config): Required<ExportRequest> {
  const underSubPath = config.basePath === '' ? undefined : config.publicUrl
  return {
    outputDir: textSetting(settings, 'staticOutputDir') ?? '_site',
    baseUrl: textSetting(settings, 'siteUrl') ?? underSubPath ?? '/',
    cleanUrls: settings.staticCleanUrls !== 'off' && settings.staticCleanUrls !== false,
  }
}

/**
 * `isOperator` says that the request comes from the shell, and so may name any folder that holds
 * none of the site. A folder that an editor could have chosen must be one of the site's own.
 */
export function resolveExportOptions(
  request: ExportRequest,
  settings: JsonObject,
  config: Config,
  isOperator: boolean,
): ExportOptions {
  const defaults = exportDefaults(settings, config)
  const given = request.outputDir || defaults.outputDir
  const isFree =
    isOperator && (Boolean(request.outputDir) || !textSetting(settings, 'staticOutputDir'))
  const fault = findFault(given, config, isFree)
  if (fault)
    throw onField('outputDir', new OutputDirError(), `The output folder "${given}" ${fault}.`)
  return {
    outputDir: realPathOf(resolve(config.dir, given)),
    ...readBaseUrl(request.baseUrl || defaults.baseUrl),
    cleanUrls: request.cleanUrls ?? defaults.cleanUrls,
  }
}

function readBaseUrl(text: string): Pick<ExportOptions, 'baseUrl' | 'basePath'> {
  const isPath = /^\/(?![/\\])/.test(text)
  const whole = isPath ? `http://site.invalid${text}` : text
  const url = URL.canParse(whole) ? new URL(whole) : undefined
  if (!url || !/^https?:$/.test(url.protocol) || url.search || url.hash) {
    const message = `The base URL "${text}" (by default the setting siteUrl) must be like https://example.com/blog or /blog.`
    throw onField('baseUrl', new InvalidDataError(), message)
  }
  const basePath = url.pathname.replace(/\/+$/, '').replaceAll("'", '%27')
  return { baseUrl: (isPath ? '' : url.origin) + basePath, basePath }
}

function findFault(given: string, { dir, stateDir }: Config, isFree: boolean): string | undefined {
  const names = given.split(/[/\\]/)
  if (given.includes('\0') || names.some((name) => Buffer.byteLength(name) > 255))
    return 'is not a path'
  if (names.includes('.git')) return "is git's own"
  const [site, output] = [realPathOf(dir), realPathOf(resolve(dir, given))]
  const kept = [join(site, 'content'), join(site, 'themes'), stateDir].map(realPathOf)
  if (kept.some((folder) => holds(folder, output) || holds(output, folder))) {
    return "overlaps the site's own files"
  }
  for (let above = output; above !== dirname(above); above = dirname(above)) {
    if (statOf(above)?.isFile()) return 'is a file, or below one'
  }
  if (isFree) return undefined

  if (isAbsolute(given) || !holds(site, output)) return 'must be a relative path below the site'
  if (
    relative(site, output)
      .split(sep)
      .some((name) => name.startsWith('.'))
  )
    return 'is in a dot folder'
  const present = existsSync(output) ? readdirSync(output).filter((name) => name !== STAGING) : []
  return present.length === 0 || present.includes(MARKER)
    ? undefined
    : 'has files that no build wrote'
}

/** Case is ignored, as some file systems ignore it. */
function holds(folder: string, path: string): boolean {
  const way = relative(folder.toLowerCase(), path.toLowerCase())
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way)
}
