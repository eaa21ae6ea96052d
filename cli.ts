#!/usr/bin/env node
import { Command } from 'commander'
import { backupCommand } from './commands/backup.js'
import { buildCommand } from './commands/build.js'
import { checkCommand } from './commands/check.js'
import { collectionCommand } from './commands/collection.js'
import { explainCommand } from './commands/explain.js'
import { initCommand } from './commands/init.js'
import { mediaCommand } from './commands/media.js'
import { restoreCommand } from './commands/restore.js'
import { serveCommand } from './commands/serve.js'
import { printable } from './commands/terminal.js'
import { themeCommand } from './commands/theme.js'
import { tokenCommand } from './commands/token.js'
import { typesCommand } from './commands/types.js'
import { userCommand } from './commands/user.js'
import { sentenceFor } from './lib/errors.js'
import { VERSION } from './lib/package.js'

const program = new Command('aerie')
  .description('A headless CMS whose database is a folder of Markdown files.')
  .version(VERSION)
  .addCommand(initCommand())
  .addCommand(serveCommand())
  .addCommand(buildCommand())
  .addCommand(checkCommand())
  .addCommand(explainCommand())
  .addCommand(typesCommand())
  .addCommand(collectionCommand())
  .addCommand(themeCommand())
  .addCommand(userCommand())
  .addCommand(tokenCommand())
  .addCommand(mediaCommand())
  .addCommand(backupCommand())
  .addCommand(restoreCommand())

try {
  await program.parseAsync()
} catch (error) {
  console.error(printable(sentenceFor(error).replace(/\s*\n\s*/g, ' ')))
  process.exitCode = 1
}
