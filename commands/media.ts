import { Command, InvalidArgumentError } from 'commander'
import type { Progress, Result } from '../lib/push/push.js'
import { grouped, plural, printable, progressBar } from './terminal.js'

interface PushFlags {
  dir: string
  url: string
  concurrency: number
  retries: number
  json?: boolean
}

export function mediaCommand(): Command {
  const pushing = new Command('push')
    .description('upload files with the token in AERIE_TOKEN, and print their URLs')
    .argument('<files...>', 'files, or folders to upload with everything below them')
    .requiredOption('--url <url>', "the site's address, such as https://example.com/blog")
    .option('--dir <folder>', 'the folder that the paths start from', '.')
    .option('--concurrency <count>', 'uploads at a time', wholeNumber(1, 64), 4)
    .option('--retries <count>', 'further tries for each file', wholeNumber(0, 100), 4)
    .option('--json', 'print JSON')
    .action(push)
  return new Command('media').description('upload files to a running site').addCommand(pushing)
}

function wholeNumber(least: number, most: number) {
  return (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text)
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`)
  }
}

async function push(names: string[], flags: PushFlags): Promise<void> {
  const { readTarget } = await import('../lib/push/target.js')
  const { findFiles } = await import('../lib/push/files.js')
  const { pushFiles } = await import('../lib/push/push.js')
  const target = readTarget(flags.url, process.env.AERIE_TOKEN)

  const bar = progressBar()
  const { results, stopped } = await pushFiles(target, findFiles(flags.dir, names), {
    concurrency: flags.concurrency,
    retries: flags.retries,
    onProgress: (now) => bar.show(now.bytes, now.totalBytes, describeProgress(now)),
    onResult: (result) =>
      bar.printAbove(() => {
        if (result.status === 'failed') console.error(printable(`${result.file}: ${result.error}`))
        else if (!flags.json) console.log(result.url)
      }),
  }).finally(() => bar.clear())

  if (flags.json) console.log(JSON.stringify({ files: results }, null, 2))
  if (stopped !== undefined) throw new Error(stopped)
  console.error(summaryOf(results))
  if (results.some(({ status }) => status === 'failed')) process.exitCode = 1
}

function describeProgress({ files, totalFiles, bytes, totalBytes }: Progress): string {
  const inMib = (count: number) => (count / 2 ** 20).toFixed(1)
  const done = `${grouped(files)} of ${plural(totalFiles, 'file')}`
  return `${done}, ${inMib(bytes)} of ${inMib(totalBytes)} MiB`
}

function summaryOf(results: Result[]): string {
  const count = (wanted: Result['status']) =>
    grouped(results.filter(({ status }) => status === wanted).length)
  return (
    `${plural(results.length, 'file')}: ${count('uploaded')} uploaded, ` +
    `${count('existing')} already there, ${count('failed')} failed.`
  )
}
