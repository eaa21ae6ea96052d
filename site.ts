import fp from 'fastify-plugin'
import type { Config } from './lib/config/index.js'
import access from './plugins/access.js'
import adminOrigin from './plugins/admin-origin.js'
import aetherStatus from './plugins/aether-status.js'
import audit from './plugins/audit.js'
import cluster from './plugins/cluster.js'
import configPlugin from './plugins/config.js'
import content from './plugins/content.js'
import database from './plugins/database.js'
import errors from './plugins/errors.js'
import eventAction from './plugins/event-action.js'
import events from './plugins/events.js'
import firstAdmin from './plugins/first-admin.js'
import history from './plugins/history.js'
import largeAnswers from './plugins/large-answers.js'
import marketplace from './plugins/marketplace.js'
import openApi from './plugins/openapi.js'
import ownFolder from './plugins/own-folder.js'
import passwordGuard from './plugins/password-guard.js'
import passwords from './plugins/passwords.js'
import pendingEdits from './plugins/pending-edits.js'
import previews from './plugins/previews.js'
import rateLimit from './plugins/rate-limit.js'
import requestBodies from './plugins/request-bodies.js'
import responseCache from './plugins/response-cache.js'
import schemas from './plugins/schemas.js'
import securityHeaders from './plugins/security-headers.js'
import sessions from './plugins/sessions.js'
import settingsEvents from './plugins/settings-events.js'
import sitePlugins from './plugins/site-plugins.js'
import staticBuilds from './plugins/static-builds.js'
import tokens from './plugins/tokens.js'
import trash from './plugins/trash.js'
import users from './plugins/users.js'
import webhooks from './plugins/webhooks.js'
import { adminRoutes } from './routes/admin.js'
import { apiRoutes } from './routes/api.js'
import { uploadFileRoutes } from './routes/media/files.js'
import { themeFileRoutes } from './routes/themes/files.js'
import { websiteRoutes } from './routes/website.js'

export interface SitePluginOptions {
  config: Config
  onIndexProgress?: (parsed: number) => void
}

/** Every concern of one site, in the order that they depend on each other. */
export const site = fp<SitePluginOptions>(
  async (app, { config, onIndexProgress }) => {
    await app.register(configPlugin, { config })
    await app.register(errors)
    await app.register(securityHeaders)
    await app.register(adminOrigin)
    await app.register(requestBodies)
    await app.register(largeAnswers)
    await app.register(schemas)

    await app.register(cluster)
    // A second server is refused before it can migrate the first one's database.
    await app.register(ownFolder)
    await app.register(database)
    await app.register(events)
    await app.register(passwords)
    await app.register(users)
    await app.register(sessions)
    await app.register(tokens)
    await app.register(rateLimit)
    await app.register(access)
    await app.register(passwordGuard)
    await app.register(audit)
    await app.register(webhooks)
    await app.register(firstAdmin)

    await app.register(content, { onIndexProgress })
    await app.register(settingsEvents)
    await app.register(eventAction)
    await app.register(aetherStatus)
    await app.register(history)
    await app.register(trash)
    await app.register(pendingEdits)
    await app.register(previews)
    await app.register(responseCache)
    await app.register(marketplace)
    await app.register(staticBuilds)
    await app.register(openApi)

    // A host application that gave us a prefix has already applied it.
    const prefix = app.prefix === '' ? config.basePath : ''
    await app.register(apiRoutes, { prefix: `${prefix}/api` })

    await app.register(adminRoutes, { prefix })
    await app.register(themeFileRoutes, { prefix })
    await app.register(uploadFileRoutes, { prefix })
    await app.register(websiteRoutes, { prefix })
    await app.register(sitePlugins, { mount: prefix })
  },
  { name: 'site', fastify: '5.x' },
)
