import { Fault, quote } from '../errors.js'

const LONGEST_PATH = 1024

/** The theme-relative path of the template that `written` names in the file `from`. */
export function resolveInclude(written: string, from: string): string {
  const refuse = (fault: string) => new Fault(`The template ${quote(written)} ${fault}.`)
  if (written.length > LONGEST_PATH) throw refuse('has too long a path')
  if (!written.endsWith('.html')) throw refuse('does not end in .html')
  // Windows would take a backslash for a separator.
  if (/[\\\0]/.test(written)) throw refuse('has a backslash or a null character in its path')

  const isRelative = written.startsWith('./') || written.startsWith('../')
  const segments = isRelative ? from.split('/').slice(0, -1) : []
  for (const segment of written.split('/')) {
    if (segment === '..') {
      if (segments.pop() === undefined) throw refuse('lies outside the theme')
    } else if (segment !== '' && segment !== '.') {
      segments.push(segment)
    }
  }
  return segments.join('/')
}
