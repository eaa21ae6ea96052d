import type { FrontMatterLimits } from '../front-matter/index.js'

export interface DocumentLimits extends FrontMatterLimits {
  fileBytes: number
}

export interface ReadContext {
  /** Relative to `content/data`, with `/`: `posts/2023/a.md`. */
  path: string
  /** The IANA zone of dates that state none. */
  timezone: string
  limits?: Partial<DocumentLimits>
  /** More keys whose lines are wanted. */
  locate?: string[]
}

export function limitsOf({ limits }: ReadContext): DocumentLimits {
  return {
    fileBytes: limits?.fileBytes ?? 5 * 1024 * 1024,
    frontMatterBytes: limits?.frontMatterBytes ?? 256 * 1024,
    frontMatterDepth: limits?.frontMatterDepth ?? 32,
    frontMatterAliases: limits?.frontMatterAliases ?? 100,
  }
}
