// Node's own `parseEnv` loses the variable that follows a tab or a line of spaces, and cuts a
// password at its `#`, both without a word.
import { decodeText, findGarbledLine } from '../text/decode.js'
import { toLineFeeds } from '../text/line-ends.js'
import { lineEnd, lineNumber, matchAt } from '../text/lines.js'

const ASSIGNMENT = /[^\S\n]*(?:(?:export|set)[ \t]+)?([\w.-]+)[^\S\n]*=/iy
const QUOTED = /[^\S\n]*("[^"]*"|'[^']*'|`[^`]*`|[“‘][^\n]*[”’])[^\S\n]*(?:#[^\n]*)?(?=\n|$)/y
const OWN_LINE = /[^\S\n]*(?:(?:export|set)[ \t]+|\$env:)?AERIE_/iy

/**
 * The variables of a `.env` file, by their names in upper case. Backslashes are no escapes.
 * Other programs read the file too, so only a fault in one of Aerie's own lines is refused.
 * @param refuse makes the error for a fault, which quotes no value
 */
export function parseDotEnv(
  bytes: Uint8Array,
  refuse: (line: number, fault: string) => Error,
): Record<string, string> {
  const text = toLineFeeds(decodeText(bytes))
  const garbledLine = findGarbledLine(bytes)
  const variables = new Map<string, string>()
  for (let at = 0; at < text.length;) {
    const variable = variableAt(text, at)
    if (matchAt(OWN_LINE, text, at)) {
      const line = lineNumber(text, at)
      if (line === garbledLine) throw refuse(line, 'is not UTF-8, and looks garbled')
      if (!variable) throw refuse(line, 'must be NAME=value, with any quotes around all the value')
    }
    if (variable) variables.set(variable.name.toUpperCase(), variable.value)
    at = lineEnd(text, variable?.end ?? at) + 1
  }
  return Object.fromEntries(variables)
}

function variableAt(text: string, start: number) {
  const [lead = '', name] = matchAt(ASSIGNMENT, text, start) ?? []
  if (name === undefined) return undefined
  const at = start + lead.length
  const [whole = '', quoted] = matchAt(QUOTED, text, at) ?? []
  if (quoted) return { name, value: quoted.slice(1, -1), end: at + whole.length }
  const [bare = ''] = text.slice(at, lineEnd(text, at)).split(/\s#/, 1)
  return /^\s*["'`“‘]/.test(bare) ? undefined : { name, value: bare.trim(), end: at }
}
