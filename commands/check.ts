import type { Command } from 'commander'
import type { Problem } from '../schemas/problem.js'
import { siteCommand, type SiteFlags, withContent } from './site-command.js'
import { plural, printable } from './terminal.js'

export function checkCommand(): Command {
  return siteCommand('check')
    .description("list what is wrong in the site's files")
    .option('--json', 'print JSON')
    .action((flags: SiteFlags & { json?: boolean }) =>
      withContent(flags, async (app) => {
        const problems = await app.problems.find()
        console.log(flags.json ? JSON.stringify({ problems }, null, 2) : reportOf(problems))
        if (problems.some(({ level }) => level === 'error')) process.exitCode = 1
      }),
    )
}

export function reportOf(problems: Problem[]): string {
  if (problems.length === 0) return 'No problems found.'
  const lines = problems.map(({ file, line, level, message }) =>
    printable(`${line === undefined ? file : `${file}:${line}`}: ${level}: ${message}`),
  )
  const errors = problems.filter(({ level }) => level === 'error').length
  const summary = `${plural(errors, 'error')}, ${plural(problems.length - errors, 'warning')}.`
  return [...lines, '', summary].join('\n')
}
