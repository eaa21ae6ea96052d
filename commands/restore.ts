import type { Command } from 'commander'
import type { Restored } from '../lib/backup/manifest.js'
import { type ArchiveFlags, describeContents, printLeftOut, runJob } from './archive-job.js'
import { siteCommand } from './site-command.js'
import { printable } from './terminal.js'

export function restoreCommand(): Command {
  return siteCommand('restore')
    .description('make a site from a backup, in a new or empty folder or database')
    .argument('<file>', 'an archive that "aerie backup" wrote')
    .option('--force', 'replace the site that is there, and keep its data aside')
    .option('--json', 'print the summary as JSON')
    .action(restoreSite)
}

async function restoreSite(file: string, { dir, force, json }: ArchiveFlags): Promise<void> {
  const { readConfig } = await import('../lib/config/index.js')
  const { restore } = await import('../lib/backup/restore.js')

  const summary = await runJob(restore, { site: await readConfig({ dir }), file, force })
  printLeftOut(summary)
  console.log(json ? JSON.stringify(summary, null, 2) : reportOf(summary))
}

function reportOf(summary: Restored): string {
  const { dir, createdAt, keptAside } = summary
  const lines = [`Restored ${describeContents(summary)} to ${dir}, as they were at ${createdAt}.`]
  if (keptAside.length > 0) {
    lines.push('What they replaced is kept until you delete it:')
    lines.push(...keptAside.map((folder) => `  ${folder}`))
  }
  return lines.map(printable).join('\n')
}
