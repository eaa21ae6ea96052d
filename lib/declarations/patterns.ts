/** A class, or an escape outside one. */
const PART = /\[(?:\\.|[^\\\]])*\]|\\./gsu
const NEEDLESS_ESCAPE = /^\\[^\p{L}\p{N}^$\\.*+?()[\]{}|/-]$/u

const plain = (escape: string) => (NEEDLESS_ESCAPE.test(escape) ? escape.slice(1) : escape)

/**
 * Patterns run with the `u` flag, here and in JSON Schema, and it refuses spellings that are common
 * elsewhere: `\-`, `\@` and `[\w-.]`. This respells those, and leaves a valid pattern as it is.
 */
export function toUnicodePattern(pattern: string): string {
  return pattern.replace(PART, (part) => {
    if (!part.startsWith('[')) return part === '\\-' ? '-' : plain(part)
    return part.replace(/(\\[dsw])-(?!\]$)|\\./gisu, (found, set?: string) =>
      set ? `${set}\\-` : plain(found),
    )
  })
}
