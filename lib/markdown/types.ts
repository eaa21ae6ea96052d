import type { Pluggable } from 'unified'
import type { AnyText } from '../long-text.js'
import type { Outline } from './outline.js'

/** A package name, or a path or URL of a module whose default export is a remark plugin. */
export type PluginModule = string | URL

/** Only a plugin named by its module can be loaded in a worker. */
export type MarkdownPlugin = Pluggable | PluginModule | [module: PluginModule, options: unknown]

export interface MarkdownOptions {
  /** Keeps scripts, event handlers and all else that the sanitiser would remove. */
  trustHtml: boolean
  /** A site's own remark plugins. */
  plugins: readonly MarkdownPlugin[]
  /** The folder that plugin modules are resolved from. Default: the working directory. */
  baseDir?: string
  maxNesting: number
  /** The bound of the cache of rendered bodies. 0 turns the cache off. */
  cacheBytes: number
  /** How long a worker may spend on one body. Default: 30 seconds. */
  timeoutMs?: number
}

export interface Heading {
  depth: number
  id: string
  text: string
}

export interface RenderedMarkdown {
  /** Long HTML is cut between its tags. */
  html: AnyText
  headings: Heading[]
}

export interface MarkdownRemark {
  /** In the body, from 1. */
  line: number
  message: string
}

export interface MarkdownLink {
  line: number
  url: string
}

export interface Inspection {
  /** What the sanitiser removes from the body, or the limit that it passes. */
  remarks: MarkdownRemark[]
  /** The links and images that point into the site. */
  links: MarkdownLink[]
}

export interface MarkdownRenderer {
  /**
   * Never rejects because of what the body holds: one that is over a limit is shown as escaped
   * text. Callers share the result, and must not change it.
   */
  render(markdown: string): Promise<RenderedMarkdown>
  /** Not cached. */
  inspect(markdown: string): Promise<Inspection>
  /** Undefined for a body that is over a limit. */
  outline(markdown: string): Promise<Outline | undefined>
  close(): Promise<void>
}

export type ParserName = 'native' | 'stock'

/** One body to convert. Only an inspection pays for finding the lines of its remarks. */
export interface Job {
  markdown: string
  inspect: boolean
  /** Asks for the outline in place of HTML. */
  outline?: boolean
  /** Default: the native parser where it gives the same result. */
  parser?: ParserName
}

export interface Outcome {
  /** Absent when the body is to be shown as text; a remark then says why. */
  rendered?: RenderedMarkdown
  /** Only for an inspection. */
  links?: MarkdownLink[]
  outline?: Outline
  remarks: MarkdownRemark[]
}

/** The outcome for a body that is shown as text. */
export function refusal(cause: string, line = 1): Outcome {
  return { remarks: [{ line, message: `${cause} The body is shown as plain text.` }] }
}
