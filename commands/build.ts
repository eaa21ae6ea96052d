import { relative } from 'node:path'
import type { Command } from 'commander'
import type { Progress, Summary } from '../lib/export/report.js'
import { siteCommand, type SiteFlags } from './site-command.js'
import { grouped, plural, printable, progressBar, progressLine } from './terminal.js'

interface BuildFlags extends SiteFlags {
  output?: string
  baseUrl?: string
  cleanUrls?: boolean
  json?: boolean
}

export function buildCommand(): Command {
  return siteCommand('build')
    .description('export the site as static files')
    .option(
      '-o, --output <folder>',
      'relative to the site (default: the setting staticOutputDir, or _site)',
    )
    .option('-b, --base-url <url>', 'where it will be hosted (default: the setting siteUrl, or /)')
    .option('--clean-urls', 'write a/index.html, whatever the settings say')
    .option('--no-clean-urls', 'write a.html')
    .option('--json', 'print the summary as JSON')
    .action(build)
}

async function build({ dir, output, baseUrl, cleanUrls, json }: BuildFlags): Promise<void> {
  const began = performance.now()
  const { loadConfig } = await import('../lib/config/index.js')
  const { exportSite } = await import('../plugins/export/export-site.js')

  const [line, bar] = [progressLine(), progressBar()]
  function onProgress({ step, done, total }: Progress): void {
    if (step === 'waiting') line.show(() => 'Waiting for another build of this site')
    else if (step === 'reading') line.show(() => `Reading: ${plural(done, 'file')}`)
    else bar.show(done, total, `${step} ${plural(total, step === 'rendering' ? 'page' : 'file')}`)
  }
  const summary = await exportSite({
    config: await loadConfig({ dir }),
    request: { outputDir: output, baseUrl, cleanUrls },
    isOperator: true,
    extend: (app) => app.register(import('../plugins/site-plugins.js')),
    onProgress,
  }).finally(() => {
    line.clear()
    bar.clear()
  })

  for (const warning of summary.warnings) console.error(printable(`warning: ${warning}`))
  const report = printable(summaryLine(summary, performance.now() - began))
  console.log(json ? JSON.stringify(summary, null, 2) : report)
}

function summaryLine({ outputDir, files, written, removed }: Summary, elapsedMs: number): string {
  const nearby = relative('.', outputDir)
  const folder = nearby === '' || nearby.startsWith('..') ? outputDir : nearby
  const others = `${grouped(files - written)} unchanged, ${grouped(removed)} removed`
  return `Wrote ${plural(written, 'file')} to ${folder} in ${(elapsedMs / 1000).toFixed(1)} s (${others}).`
}
