#!/usr/bin/env node
import { Command } from 'commander'
import { messageOf } from './lib/errors.js'

const program = new Command('aerie').description(
  'A headless CMS whose database is a folder of Markdown files.',
)

try {
  await program.parseAsync()
} catch (error) {
  console.error(messageOf(error))
  process.exitCode = 1
}
