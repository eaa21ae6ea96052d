import { readFile, writeFile } from 'node:fs/promises'
import { dirname, resolve } from 'node:path'
import type { Command } from 'commander'
import type { Blobs } from '../lib/blobs/blobs.js'
import { Collections } from '../lib/collections.js'
import { makeFolder } from '../lib/disk/folders.js'
import { statOf } from '../lib/disk/walk.js'
import { HEADER, siteTypesSource } from '../lib/site-types/source.js'
import { reportOf } from './check.js'
import { siteCommand, type SiteFlags, withBlobs } from './site-command.js'
import { plural, printable } from './terminal.js'

interface TypesFlags extends SiteFlags {
  output?: string
}

export function typesCommand(): Command {
  return siteCommand('types')
    .description("write TypeScript types for the site's collections")
    .option('-o, --output <file>', 'relative to the current folder (default: standard output)')
    .action((flags: TypesFlags) =>
      withBlobs(flags, { readOnly: true }, (blobs) => writeTypes(blobs, flags.output)),
    )
}

async function writeTypes(blobs: Blobs, output: string | undefined): Promise<void> {
  const { readDeclarations } = await import('../lib/declarations/declarations.js')
  const { collections, problems } = await readDeclarations(blobs, new Collections())
  if (problems.length > 0) console.error(reportOf(problems))
  if (problems.some(({ level }) => level === 'error')) {
    throw new Error('No types were written: mend the errors first.')
  }
  const source = siteTypesSource(collections.all)
  if (output === undefined) return void process.stdout.write(source)

  const file = resolve(output)
  const counted = plural(collections.all.length, 'collection')
  const isWritten = await replaceTypes(file, source)
  console.log(
    printable(isWritten ? `Wrote the types of ${counted} to ${file}.` : `${file} is up to date.`),
  )
}

/** Leaves a file that is up to date alone, so that nothing which watches it starts again. */
async function replaceTypes(file: string, source: string): Promise<boolean> {
  const found = statOf(file)
  if (found && !found.isFile()) throw new Error(`${file} is not a file.`)
  const before = found ? await readFile(file, 'utf8') : ''
  if (before === source) return false
  if (before.trim() !== '' && !before.includes(HEADER)) {
    throw new Error(`${file} was not written by "aerie types", so it was left as it is.`)
  }
  await makeFolder(dirname(file))
  await writeFile(file, source)
  return true
}
