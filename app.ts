import type { FastifyPluginAsync } from 'fastify'
import {
  type ConfigOverrides,
  loadConfig,
  type SiteOptions as Options,
} from './lib/config/index.js'
import { mountedAt } from './lib/config/mounted.js'
import type { AeriePlugin } from './plugin-types.js'
import embedding from './plugins/embedding.js'
import { site } from './site.js'

export type { Caller, Permission } from './lib/accounts/permissions.js'
export {
  buildSiblingCustomPagesNavigation,
  type ContentManager,
  getSiblingCustomPagesNavigation,
  resolveTemplatePath,
  type ThemeManager,
} from './lib/aether-names.js'
export type * from './plugin-types.js'

/** What `aerie.config.js` exports. */
export type AerieConfig = Omit<ConfigOverrides, 'plugins'> & { plugins?: AeriePlugin[] }

export type SiteOptions = AerieConfig & Pick<Options, 'dir' | 'env'>

/** The whole CMS as one encapsulated plugin: `app.register(aerie, { dir, prefix })`. */
export const aerie: FastifyPluginAsync<SiteOptions> = async (app, options) => {
  // These two are Fastify's. It applies `logLevel` too, which has the same meaning for us.
  const { prefix, logSerializers, ...own } = options as Options & Record<string, unknown>
  const config = mountedAt(app.prefix, await loadConfig(own))
  await app.register(embedding)
  await app.register(site, { config })
}

export default aerie
