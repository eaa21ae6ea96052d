import { cp } from 'node:fs/promises'
import { join } from 'node:path'
import { PACKAGE_ROOT } from '../../lib/package.js'
import { listen } from '../support/browser.js'
import { makeSiteFolder, openSite } from '../support/site.js'

/** A copy of the starter site on a loopback socket, with `files` added to it. */
export async function serveStarter(t, { files, config } = {}) {
  const dir = await makeSiteFolder(t, { files })
  await cp(join(PACKAGE_ROOT, 'content'), join(dir, 'content'), { recursive: true, force: false })
  const site = await openSite(t, { dir, config })
  return { site, origin: await listen(site) }
}
