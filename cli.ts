#!/usr/bin/env node
import { aerieCommand } from './commands/program.js'
import { printable } from './commands/terminal.js'
import { sentenceFor } from './lib/errors.js'

try {
  await aerieCommand().parseAsync()
} catch (error) {
  console.error(printable(sentenceFor(error).replace(/\s*\n\s*/g, ' ')))
  process.exitCode = 1
}
