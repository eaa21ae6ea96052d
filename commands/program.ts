import { Command } from 'commander'
import { VERSION } from '../lib/package.js'
import { backupCommand } from './backup.js'
import { buildCommand } from './build.js'
import { checkCommand } from './check.js'
import { collectionCommand } from './collection.js'
import { explainCommand } from './explain.js'
import { initCommand } from './init.js'
import { mediaCommand } from './media.js'
import { restoreCommand } from './restore.js'
import { serveCommand } from './serve.js'
import { themeCommand } from './theme.js'
import { tokenCommand } from './token.js'
import { typesCommand } from './types.js'
import { userCommand } from './user.js'

export function aerieCommand(): Command {
  return new Command('aerie')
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
}
