import { statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { Command } from 'commander'
import { mebibytes } from '../lib/sizes.js'
import { freeNameFor, textIn } from '../lib/themes/theme.js'
import type { Problem } from '../schemas/problem.js'
import { reportOf } from './check.js'
import { siteCommand, type SiteFlags } from './site-command.js'
import { plural, printable } from './terminal.js'

export function themeCommand(): Command {
  const validating = siteCommand('validate')
    .description("check a theme's theme.json, files and templates")
    .argument('<folder>', "the theme's folder")
    .option('--json', 'print JSON')
    .action(validate)
  const packing = siteCommand('pack')
    .description('check a theme and zip it for uploading')
    .argument('<folder>', "the theme's folder")
    .option('-o, --output <file>', 'the zip to write (default: NAME-VERSION.zip)')
    .action(pack)
  return new Command('theme')
    .description('check and package themes')
    .addCommand(validating)
    .addCommand(packing)
}

const isError = ({ level }: Problem) => level === 'error'

async function validate(folder: string, flags: SiteFlags & { json?: boolean }): Promise<void> {
  const { problems } = await inspect(folder, flags)
  console.log(flags.json ? JSON.stringify({ problems }, null, 2) : reportOf(problems))
  if (problems.some(isError)) process.exitCode = 1
}

async function pack(folder: string, flags: SiteFlags & { output?: string }): Promise<void> {
  const { info, files, problems } = await inspect(folder, flags)
  if (problems.length > 0) console.log(reportOf(problems))
  if (!info || problems.some(isError)) throw new Error('Nothing was packed: mend the errors first.')

  const name = freeNameFor(textIn(info, 'title') ?? '', [])
  const target = resolve(flags.dir, flags.output ?? `${name}-${textIn(info, 'version') ?? ''}.zip`)
  const dir = resolve(flags.dir, folder)
  const packed = files.filter(({ path }) => join(dir, path) !== target)
  const { writeZip } = await import('../lib/themes/folder-package.js')
  await writeZip(target, packed)
  console.log(printable(`Packed ${plural(packed.length, 'file')} into ${target}.`))
}

async function inspect(folder: string, flags: SiteFlags) {
  const dir = resolve(flags.dir, folder)
  if (!statSync(dir, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Error(`${dir} is not a folder.`)
  }
  const { inspectFolder } = await import('../lib/themes/folder-package.js')
  const { problems, ...theme } = await inspectFolder(dir, await defaultLimits())
  const placed = problems.map((problem) => ({ ...problem, file: join(folder, problem.file) }))
  return { ...theme, problems: placed }
}

/** A package is for any site, so it is held to the limits that a site has unless it sets its own. */
async function defaultLimits() {
  const { ConfigValues } = await import('../schemas/config.js')
  const { themeUnpackedMb, themeFiles } = ConfigValues.properties.limits.properties
  const defaultOf = (schema: object) => Number(Reflect.get(schema, 'default'))
  return { bytes: mebibytes(defaultOf(themeUnpackedMb)), files: defaultOf(themeFiles) }
}
