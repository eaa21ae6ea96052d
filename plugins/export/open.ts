import { join } from 'node:path'
import Fastify, { type FastifyInstance } from 'fastify'
import type { Config } from '../../lib/config/index.js'
import { type MarkdownPlugin, portablePluginsOf } from '../../lib/markdown/index.js'
import cluster from '../cluster.js'
import configPlugin from '../config.js'
import content from '../content.js'
import type { DocumentsOptions } from '../documents.js'
import ownFolder from '../own-folder.js'
import { schemaController } from '../schemas.js'

export const exportCacheOf = ({ stateDir }: Config): string => join(stateDir, 'cache', 'export')

/**
 * Builds keep an index of their own, so that one sees the site as it was at its start, whatever
 * a running server saves meanwhile. Open it only under the export's lock.
 */
export async function openForExport(
  config: Config,
  options: Pick<DocumentsOptions, 'isIndexReady' | 'onIndexProgress'>,
): Promise<FastifyInstance> {
  const app = Fastify({ pluginTimeout: 0, schemaController })
  const indexFile = join(exportCacheOf(config), 'index.db')
  try {
    // Hardly any body is rendered twice, and the collector pays for each that is kept.
    await app.register(configPlugin, {
      config: { ...config, cache: { ...config.cache, markdownMb: 1 } },
    })
    await app.register(cluster, { readOnly: true })
    await app.register(ownFolder, { readOnly: true })
    await app.register(content, { readOnly: true, indexFile, ...options })
  } catch (error) {
    await app.close().catch(() => undefined)
    throw error
  }
  return app
}

/** A configuration that can be sent to another thread or process, which run no plugin. */
export function portableConfig(config: Config): Config {
  return JSON.parse(JSON.stringify({ ...config, plugins: [], admin: {} })) as Config
}

export function hasPortableMarkdown({ markdown }: Config): boolean {
  return portablePluginsOf(markdown.plugins as MarkdownPlugin[]).length === markdown.plugins.length
}
