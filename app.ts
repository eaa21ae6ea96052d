import type { FastifyPluginAsync, FastifyRegisterOptions } from 'fastify'
import { loadConfig, type SiteOptions } from './lib/config/index.js'
import { site } from './site.js'

export {
  buildSiblingCustomPagesNavigation,
  type ContentManager,
  getSiblingCustomPagesNavigation,
  resolveTemplatePath,
  type ThemeManager,
} from './lib/aether-names.js'
export type { ConfigOverrides as AerieConfig, SiteOptions } from './lib/config/index.js'

/** The whole CMS as one encapsulated plugin: `app.register(aerie, { dir, prefix })`. */
export const aerie: FastifyPluginAsync<SiteOptions> = async (app, options) => {
  const { prefix, ...siteOptions }: FastifyRegisterOptions<SiteOptions> & { prefix?: string } =
    options
  const config = await loadConfig(siteOptions)
  await app.register(site, { config: prefix ? { ...config, basePath: app.prefix } : config })
}

export default aerie
