import type { Command } from 'commander'
import { hasCode } from '../lib/errors.js'
import { siteCommand, type SiteFlags } from './site-command.js'
import { enterStartingMode } from './starting-mode.js'
import { logDestination, plural, progressLine } from './terminal.js'

interface ServeFlags extends SiteFlags {
  port?: number
  host?: string
}

/** How long running requests get after SIGTERM. */
const GRACE_MS = 25_000
/** Parsing more than these is real work, for which V8 should do its best. */
const FEW_FILES = 200

export function serveCommand(): Command {
  return siteCommand('serve')
    .description('serve the site, its API and the admin')
    .option('--port <port>', 'default: 8080', Number)
    .option('--host <host>', 'default: 127.0.0.1')
    .action(serve)
}

async function serve(flags: ServeFlags): Promise<void> {
  const leaveStartingMode = enterStartingMode()
  const { loadConfig } = await import('../lib/config/index.js')
  const { createServer } = await import('../server.js')
  const { default: closeWithGrace } = await import('close-with-grace')

  const config = await loadConfig(flags)
  const progress = progressLine()
  const logger = { level: config.logLevel, stream: logDestination() }
  const app = await createServer(config, logger, (parsed) => {
    if (parsed > FEW_FILES) leaveStartingMode()
    progress.show(() => `Indexing: ${plural(parsed, 'file')}`)
  }).finally(() => progress.clear())

  try {
    const { port, host } = config
    const listenTextResolver = (address: string) =>
      `Listening at ${address}, after parsing ${plural(app.documents.parsed, 'file')}`
    const address = await app.listen({ port, host, listenTextResolver })
    leaveStartingMode()
    closeWithGrace({ delay: GRACE_MS, logger: app.log }, async ({ err }) => {
      if (err) app.log.error({ err }, 'Stopping after an unexpected error')
      await app.close()
    })

    const url = config.publicUrl ?? address
    const setupToken = await app.firstAdmin.prepare()
    console.log(`Aerie is serving ${config.dir} at ${url}`)
    const adminBase = config.adminOrigin ? config.adminOrigin + config.basePath : url
    console.log(setupToken ? setupInstructions(adminBase, setupToken) : `Admin: ${adminBase}/admin`)
  } catch (error) {
    await app.close()
    if (!hasCode(error, 'EADDRINUSE')) throw error
    throw new Error(`Port ${config.port} is in use: choose another with --port.`, { cause: error })
  }
}

function setupInstructions(url: string, token: string): string {
  const body = JSON.stringify({ token, username: 'admin', password: 'CHOOSE-A-PASSWORD' })
  return `
There is no user yet. This link creates the first admin, once:

  ${url}/admin/setup#${token}

So does this command:

  curl ${url}/api/auth/setup -H 'Content-Type: application/json' -d '${body}'
`
}
