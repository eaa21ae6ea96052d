import type { Path } from './keys.js'

export interface FrontMatterLimits {
  frontMatterBytes: number
  /** Levels of maps and lists; the front matter itself is the first. */
  frontMatterDepth: number
  /** Uses of YAML aliases, counting those that other aliases repeat. */
  frontMatterAliases: number
}

/** Front matter that has no certain reading. `offset` is where, in the text of the whole file. */
export class FrontMatterError extends Error {
  override name = 'FrontMatterError'

  constructor(
    message: string,
    readonly offset: number,
    readonly key?: string,
  ) {
    super(message)
  }
}

/** A value that the file's format has no way to write. */
export class UnwritableValue extends Error {
  override name = 'UnwritableValue'

  constructor(
    message: string,
    readonly path: Path,
  ) {
    super(message)
  }
}

export const neverClosed = (closer: string, offset: number) =>
  new FrontMatterError(`The front matter is never closed. End it with a ${closer} line.`, offset)

export const mergeConflict = (offset: number) =>
  new FrontMatterError(
    'The front matter has a merge conflict. Keep one version and remove the markers.',
    offset,
  )

export const repeatedKey = (key: string, offset: number) =>
  new FrontMatterError(`The key "${key}" has two values. Remove one of them.`, offset)

export const invalidSyntax = (format: string, cause: string, offset: number) =>
  new FrontMatterError(`The front matter is not valid ${format}: ${cause}.`, offset)

export const notKeysAndValues = (offset: number) =>
  new FrontMatterError('The front matter must be keys with values.', offset)

export const strayLine = (line: string, offset: number) =>
  new FrontMatterError(
    `The front matter has a line that is not "key: value": "${line.slice(0, 100)}". Mend it, or close the front matter with --- above it.`,
    offset,
  )

export const tooLarge = ({ frontMatterBytes }: FrontMatterLimits, offset: number) =>
  new FrontMatterError(`The front matter is over the limit of ${frontMatterBytes} bytes.`, offset)

export const tooDeep = ({ frontMatterDepth }: FrontMatterLimits, offset: number) =>
  new FrontMatterError(
    `The front matter is nested deeper than the limit of ${frontMatterDepth} levels.`,
    offset,
  )

export const tooManyAliases = ({ frontMatterAliases }: FrontMatterLimits, offset: number) =>
  new FrontMatterError(
    `The front matter uses more than the limit of ${frontMatterAliases} aliases.`,
    offset,
  )
