import { Command } from 'commander'
import type { FastifyInstance } from 'fastify'
import type { Blobs } from '../lib/blobs/blobs.js'
import type { AccessMode } from '../plugins/source.js'
import { plural, progressLine } from './terminal.js'

// The server's modules load only once a command runs, so that `aerie --help` is quick.

export interface SiteFlags {
  dir: string
}

type Work = (app: FastifyInstance) => Promise<void>

/** A command that works on a site, and so takes `--dir`. */
export function siteCommand(name: string): Command {
  return new Command(name).option('--dir <site>', 'the folder that holds content/', '.')
}

/** Runs `work` on an app with no routes, to which it adds just the plugins that it needs. */
export async function withSite(
  { dir }: SiteFlags,
  work: Work,
  mode: AccessMode = {},
): Promise<void> {
  const { default: Fastify } = await import('fastify')
  const { loadConfig } = await import('../lib/config/index.js')
  const { schemaController } = await import('../plugins/schemas.js')
  const app = Fastify({ pluginTimeout: 0, schemaController })
  try {
    await app.register(import('../plugins/config.js'), { config: await loadConfig({ dir }) })
    await app.register(import('../plugins/cluster.js'), { ...mode, announce: console.error })
    await work(app)
  } finally {
    await app.close()
  }
}

/** Runs `work` on the site's content as it is now, without writing to the site. */
export function withContent(flags: SiteFlags, work: Work): Promise<void> {
  return withSite(
    flags,
    async (app) => {
      const progress = progressLine()
      await app.register(import('../plugins/own-folder.js'), { readOnly: true })
      await app.register(import('../plugins/content.js'), {
        readOnly: true,
        onIndexProgress: (parsed) => progress.show(() => `Reading: ${plural(parsed, 'file')}`),
      })
      progress.clear()
      await work(app)
    },
    { readOnly: true },
  )
}

/** Opens neither an index nor State, so it is quick and leaves nothing in the site. */
export function withBlobs(
  flags: SiteFlags,
  mode: AccessMode,
  work: (blobs: Blobs) => Promise<void>,
) {
  const open: Work = async (app) => {
    await app.register(import('../plugins/blobs.js'))
    await work(app.blobs)
  }
  return withSite(flags, open, mode)
}
