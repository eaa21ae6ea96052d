import { cp, readdir } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import type { Command } from 'commander'
import { unlessMissing } from '../lib/disk/missing.js'
import { statOf } from '../lib/disk/walk.js'
import { PACKAGE_ROOT } from '../lib/package.js'
import { siteCommand, type SiteFlags } from './site-command.js'

export function initCommand(): Command {
  return siteCommand('init')
    .description('make a starter site')
    .argument('[folder]', 'where to make it', '.')
    .action(init)
}

async function init(folder: string, flags: SiteFlags): Promise<void> {
  const dir = resolve(flags.dir, folder)
  const content = join(dir, 'content')
  if (statOf(dir)?.isFile()) throw new Error(`${dir} is a file, and a site needs a folder.`)
  if ((await unlessMissing(readdir(content)))?.length) {
    throw new Error(`${content} already has files in it, so nothing was written.`)
  }
  await cp(join(PACKAGE_ROOT, 'content'), content, { recursive: true, force: false })
  console.log(`Made a site in ${dir}. Run "aerie serve" in that folder to start it.

Your text is in content/, ready for git. Accounts and history go in .aerie/, which git ignores.
Where a deploy or "git clean" would wipe that folder, set AERIE_STATE_DIR to one that lasts.`)
}
