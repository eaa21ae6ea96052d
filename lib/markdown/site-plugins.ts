import { createRequire } from 'node:module'
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Pluggable, Plugin } from 'unified'
import { messageOf } from '../errors.js'
import type { MarkdownPlugin, PluginModule } from './types.js'

type NamedPlugin = PluginModule | [module: PluginModule, options: unknown]

function isNamed(plugin: MarkdownPlugin): plugin is NamedPlugin {
  const module: unknown = Array.isArray(plugin) ? plugin[0] : plugin
  return typeof module === 'string' || module instanceof URL
}

/** Those plugins that can be sent to a worker and mean the same there. */
export function portablePluginsOf(plugins: readonly MarkdownPlugin[]): NamedPlugin[] {
  return plugins.filter(isNamed).flatMap((plugin): NamedPlugin[] => {
    if (!Array.isArray(plugin)) return [String(plugin)]
    const [module, options] = plugin
    if (options === undefined) return [String(module)]
    return isJson(options) ? [[String(module), options]] : []
  })
}

function isJson(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value)
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return true
  if (typeof value !== 'object') return false
  const isPlain = Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype
  return isPlain && Object.values(value).every(isJson)
}

/** Imports the plugin if it is named by its module. */
export async function loadPlugin(plugin: MarkdownPlugin, baseDir: string): Promise<Pluggable> {
  if (!isNamed(plugin)) return plugin
  const [module, ...options] = Array.isArray(plugin) ? plugin : [plugin]
  const name = String(module)
  try {
    const { default: attacher } = (await import(locate(name, baseDir))) as { default?: unknown }
    if (typeof attacher !== 'function') throw new Error('Its default export is not a function.')
    return [attacher as Plugin<unknown[]>, ...options]
  } catch (cause) {
    throw new Error(`The Markdown plugin "${name}" cannot be loaded. ${messageOf(cause)}`, {
      cause,
    })
  }
}

function locate(name: string, baseDir: string): string {
  if (name.startsWith('file:')) return name
  return pathToFileURL(createRequire(resolve(baseDir, 'aerie.config.js')).resolve(name)).href
}
