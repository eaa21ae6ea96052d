import { text } from 'node:stream/consumers'
import { isLongEnough, MIN_PASSWORD_LENGTH } from '../lib/accounts/fields.js'

/** The password from `--password`, else `AERIE_PASSWORD`, else a hidden prompt or standard input. */
export async function readPassword(flag: string | undefined): Promise<string> {
  const given = flag ?? (process.env.AERIE_PASSWORD || undefined)
  if (given !== undefined) return given
  if (process.stdin.isTTY) return askTwice()

  const [line] = (await text(process.stdin)).split(/\r?\n/)
  if (line) return line
  throw new Error('Give the password with --password, in AERIE_PASSWORD or on standard input.')
}

async function askTwice(): Promise<string> {
  const { default: ask } = await import('@inquirer/password')
  // The prompts stay on the screen when the command's output is piped.
  const terminal = { output: process.stderr }
  const validate = (typed: string) =>
    isLongEnough(typed) || `Use at least ${MIN_PASSWORD_LENGTH} characters.`
  try {
    const password = await ask({ message: 'Password:', validate }, terminal)
    if (password === (await ask({ message: 'Once more:' }, terminal))) return password
  } catch (error) {
    if (!(error instanceof Error && error.name === 'ExitPromptError')) throw error
    throw new Error('Cancelled, so nothing was changed.', { cause: error })
  }
  throw new Error('The two passwords differ, so nothing was changed.')
}
