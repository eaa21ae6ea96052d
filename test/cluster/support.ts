import { scratch } from '../backup/support.js'
import { startServer } from '../support/process.js'

const NODE_ENV = {
  AERIE_WEBHOOKS_ALLOWED_ADDRESSES: 'loopback',
  AERIE_WEBHOOKS_BATCH_SECONDS: '0',
}

/** A real server for a site, with an empty disk unless it is given a folder. */
export async function startNode(t, site, { dir, env } = {}) {
  dir ??= await scratch(t)
  return startServer(t, dir, { env: { ...NODE_ENV, ...site.env, ...env }, session: site })
}

export const startNodes = (t, site, count = 2) =>
  Promise.all(Array.from({ length: count }, () => startNode(t, site)))
