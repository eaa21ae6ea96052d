import { readFile } from 'node:fs/promises'
import { basename } from 'node:path'
import { Command } from 'commander'
import { statOf } from '../lib/disk/walk.js'
import { reportOf } from './check.js'
import { siteCommand, type SiteFlags, withBlobs } from './site-command.js'
import { printable, quoted, table } from './terminal.js'

const declarations = () => import('../lib/declarations/editing.js')

export function collectionCommand(): Command {
  return new Command('collection')
    .description('change the declarations of collections, also where they are in a database')
    .addCommand(
      siteCommand('push')
        .description('check declarations and store them, in place of those of the same name')
        .argument('<files...>', 'each named after its collection, such as events.yml')
        .action(push),
    )
    .addCommand(
      siteCommand('list')
        .description('list the declared collections')
        .option('--json', 'print JSON')
        .action(list),
    )
    .addCommand(
      siteCommand('show').description('print a declaration').argument('<name>').action(show),
    )
    .addCommand(
      siteCommand('remove')
        .description('remove a declaration, which hides its entries and keeps them')
        .argument('<name>')
        .action(remove),
    )
}

async function push(files: string[], flags: SiteFlags): Promise<void> {
  const missing = files.find((file) => !statOf(file)?.isFile())
  if (missing !== undefined) throw new Error(`There is no file ${missing}.`)
  const sent = new Map<string, Buffer>()
  for (const file of files) sent.set(basename(file), await readFile(file))

  const { storeDeclarations } = await declarations()
  await withBlobs(flags, {}, async (blobs) => {
    const { isStored, problems } = await storeDeclarations(blobs, sent)
    if (problems.length > 0) console.error(reportOf(problems))
    if (!isStored) throw new Error('Nothing was stored: mend the errors first.')
    console.log(printable(`Stored ${[...sent.keys()].join(', ')}.`))
  })
}

async function list(flags: SiteFlags & { json?: boolean }): Promise<void> {
  const { listDeclarations } = await declarations()
  await withBlobs(flags, { readOnly: true }, async (blobs) => {
    const all = await listDeclarations(blobs)
    if (flags.json) console.log(JSON.stringify(all, null, 2))
    else if (all.length === 0) console.log('No collection is declared.')
    else console.log(table([['NAME', 'FILE'], ...all.map(({ name, file }) => [name, file])]))
  })
}

async function show(name: string, flags: SiteFlags): Promise<void> {
  const { declarationNamed } = await declarations()
  await withBlobs(flags, { readOnly: true }, async (blobs) => {
    process.stdout.write(await declarationNamed(blobs, name))
  })
}

async function remove(name: string, flags: SiteFlags): Promise<void> {
  const { removeDeclaration } = await declarations()
  await withBlobs(flags, {}, async (blobs) => {
    await removeDeclaration(blobs, name)
    console.log(`Removed the declaration of ${quoted(name)}. Its entries are kept.`)
  })
}
