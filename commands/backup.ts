import type { Command } from 'commander'
import { type ArchiveFlags, describeContents, printLeftOut, runJob } from './archive-job.js'
import { siteCommand } from './site-command.js'
import { printable } from './terminal.js'

export function backupCommand(): Command {
  return siteCommand('backup')
    .description('write content, uploads, themes, accounts and history to one archive')
    .argument('<file>', 'the zip to write')
    .option('--force', 'replace the file if it exists')
    .option('--json', 'print the summary as JSON')
    .action(backup)
}

async function backup(file: string, { dir, force, json }: ArchiveFlags): Promise<void> {
  const { loadConfig } = await import('../lib/config/index.js')
  const { backUp } = await import('../lib/backup/backup.js')

  const summary = await runJob(backUp, { site: await loadConfig({ dir }), file, force })
  printLeftOut(summary)
  const report = printable(`Backed up ${describeContents(summary)} to ${summary.file}.`)
  console.log(json ? JSON.stringify(summary, null, 2) : report)
  // The archive is good as far as it goes, but a nightly job must not take it for complete.
  if (summary.leftOut.some(({ level }) => level === 'error')) process.exitCode = 1
}
