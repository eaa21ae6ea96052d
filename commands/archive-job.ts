import { resolve } from 'node:path'
import type { Job, Progress } from '../lib/backup/job.js'
import type { Summary } from '../lib/backup/manifest.js'
import type { Config } from '../lib/config/index.js'
import { describeSize } from '../lib/sizes.js'
import type { SiteFlags } from './site-command.js'
import { plural, printable, progressBar, progressLine } from './terminal.js'

export interface ArchiveFlags extends SiteFlags {
  force?: boolean
  json?: boolean
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
const MOST_LISTED = 20

/** Runs a backup or a restore with progress. A first Ctrl-C lets it clear up before it ends. */
export async function runJob<Result>(
  work: (job: Job) => Promise<Result>,
  { site, file, force }: { site: Config; file: string; force?: boolean },
): Promise<Result> {
  const [line, bar] = [progressLine(), progressBar()]
  function onProgress({ step, done, total }: Progress): void {
    if (step === 'waiting') line.show(() => 'Waiting for running saves')
    else if (step === 'copying') line.show(() => `Copying: ${plural(done, 'file')}`)
    else bar.show(done, total, `${step} ${plural(total, 'file')}`)
  }
  const interruption = new AbortController()
  const interrupt = () => interruption.abort()
  for (const name of SIGNALS) process.once(name, interrupt)
  try {
    const { databaseUrl } = site
    const cluster = databaseUrl === undefined ? undefined : { ...site, databaseUrl }
    const { signal } = interruption
    return await work({ site, cluster, file: resolve(file), force, signal, onProgress })
  } finally {
    for (const name of SIGNALS) process.off(name, interrupt)
    line.clear()
    bar.clear()
  }
}

export function describeContents({ files, bytes, rows }: Summary): string {
  return `${plural(files, 'file')} (${describeSize(bytes)}) and ${plural(rows, 'row')} of state`
}

export function printLeftOut({ leftOut }: Summary): void {
  const errorsFirst = leftOut.toSorted((a, b) => a.level.localeCompare(b.level))
  for (const { path, level, reason } of errorsFirst.slice(0, MOST_LISTED)) {
    console.error(printable(`${level}: Left out: ${path} ${reason}.`))
  }
  const more = leftOut.length - MOST_LISTED
  if (more > 0) console.error(`So were ${plural(more, 'more file')}, which --json lists.`)
}
