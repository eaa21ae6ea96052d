import { Command } from 'commander'
import Fastify, { type FastifyInstance } from 'fastify'
import { loadConfig } from '../lib/config/index.js'
import configPlugin from '../plugins/config.js'

export interface SiteFlags {
  dir: string
}

/** A command that works on a site, and so takes `--dir`. */
export function siteCommand(name: string): Command {
  return new Command(name).option('--dir <site>', 'the folder that holds content/', '.')
}

/** Runs `work` on an app with no routes, to which it adds just the plugins that it needs. */
export async function withSite(
  { dir }: SiteFlags,
  work: (app: FastifyInstance) => Promise<void>,
): Promise<void> {
  const app = Fastify({ pluginTimeout: 0 })
  try {
    await app.register(configPlugin, { config: await loadConfig({ dir }) })
    await work(app)
  } finally {
    await app.close()
  }
}
