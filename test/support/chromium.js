import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']

/**
 * The Chromiums to try, in order. The headless build that npm installed comes first, because the
 * tests take little more than half as long in it. The first call unpacks it.
 */
export async function findChromiums() {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean)
  const installed = COMMANDS.flatMap((name) => folders.map((folder) => join(folder, name)))
  if (process.platform !== 'linux' || process.arch !== 'x64') return installed.filter(existsSync)
  const { default: packaged } = await import('@sparticuz/chromium')
  return [await packaged.executablePath(), ...installed.filter(existsSync)]
}

export const NO_CHROMIUM = `Browser tests need one of these on PATH: ${COMMANDS.join(', ')}.`
