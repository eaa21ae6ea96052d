import type { JsonObject } from '../../schemas/json.js'
import type { User } from '../../schemas/user.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import type { ActiveTheme } from '../themes/theme.js'
import type { Preview } from './preview-content.js'
import type { PublicContent } from './public-content.js'

/** A request for something on the site, whether from a browser, the export or `aerie explain`. */
export interface Visit {
  address: string
  /** As it was sent, without the `?`. Only redirects use it, to pass it on. */
  query?: string
  page?: number
  pageSize?: number
  /** Where the site is, with no trailing slash. Empty or a bare path if that is not known. */
  baseUrl: string
  /** What root-relative URLs gain in front: empty, or like `/blog`. */
  basePath: string
  user?: User
  preview?: Preview
  /** Set for the static export. */
  exporting?: { cleanUrls: boolean }
}

/** All that a page is made from. */
export interface Scene {
  visit: Visit
  content: PublicContent
  theme: ActiveTheme
  settings: JsonObject
}

export type Variables = Record<string, unknown>

/** A page before it is rendered. */
export interface View {
  status: number
  /** The templates to try, in order. The first that the theme has is used. */
  candidates: string[]
  variables: Variables
  /** Those that take a look-up for each item of a list, and so need pauses. Only a render asks. */
  moreVariables?: () => Promise<Variables>
  /** The document whose body becomes `content`. */
  document?: StoredDocument
}

export const LAYOUT = 'templates/layout.html'

/** How every lookup ends. */
export const FALLBACKS = ['templates/content.html', LAYOUT]

export function chooseTemplate({ templates }: ActiveTheme, candidates: string[]): string {
  return candidates.find((path) => templates.has(path)) ?? LAYOUT
}
