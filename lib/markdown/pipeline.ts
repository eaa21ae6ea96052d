import type { Root } from 'mdast'
import { remark } from 'remark'
import remarkGfm from 'remark-gfm'
import remarkHtml from 'remark-html'
import { assignHeadingIds } from './heading-ids.js'
import { loadNativeParser, suitsNativeParser } from './native-parser.js'
import { findExcessNesting } from './nesting.js'
import { loadPlugin } from './site-plugins.js'
import { markSourceLines } from './source-lines.js'
import { type Job, type MarkdownOptions, type Outcome, refusal } from './types.js'
import { isScriptUrl } from './urls.js'
import { walk } from './walk.js'

/** More than this would stall the server when a worker hands it over. */
const MAX_HTML_LENGTH = 16 * 1024 * 1024
const MAX_HEADINGS = 20_000

export type ParserName = 'native' | 'stock'

export type PipelineSettings = Required<
  Pick<MarkdownOptions, 'trustHtml' | 'maxNesting' | 'plugins' | 'baseDir'>
>

export interface Pipeline {
  parserFor(markdown: string): ParserName
  /** Runs to the end on the calling thread, however long that takes. Never rejects. */
  convert(job: Job, parser?: ParserName): Promise<Outcome>
}

/** Markdown → syntax tree → the site's plugins → heading ids → HTML → the sanitiser. */
export async function createPipeline(settings: PipelineSettings): Promise<Pipeline> {
  const { trustHtml, maxNesting, baseDir } = settings
  const plugins = await Promise.all(settings.plugins.map((plugin) => loadPlugin(plugin, baseDir)))
  const hasPlugins = plugins.length > 0
  // Plugins may extend the syntax, which only the stock parser allows.
  const parseNatively = hasPlugins ? undefined : await loadNativeParser()
  const processor = remark()
    .use(remarkGfm)
    .use(plugins)
    .use(remarkHtml, { sanitize: false })
    .freeze()

  function parserFor(markdown: string): ParserName {
    return parseNatively && suitsNativeParser(markdown) ? 'native' : 'stock'
  }

  async function parse({ markdown, inspect }: Job, parser: ParserName): Promise<Root> {
    if (parser === 'native' && parseNatively) return parseNatively(markdown, { position: inspect })
    const tree = processor.parse(markdown)
    if (!hasPlugins) return tree
    // A plugin that links to headings needs their ids. Headings that it adds get theirs later.
    assignHeadingIds(tree)
    return (await processor.run(tree, markdown)) as Root
  }

  async function convert(job: Job, parser: ParserName): Promise<Outcome> {
    const excess = findExcessNesting(job.markdown, maxNesting)
    if (excess) return refusal(excess.message, excess.line)

    const tree = await parse(job, parser)
    const headings = assignHeadingIds(tree)
    if (headings.length > MAX_HEADINGS) {
      return refusal(`There are more headings than the limit of ${MAX_HEADINGS}.`)
    }

    // A plugin can make any element from the body's text, and the tree need not show it.
    const needsSanitising = !trustHtml && (hasPlugins || mayHoldScript(tree))
    if (needsSanitising && job.inspect) markSourceLines(tree)
    const html = processor.stringify(tree)
    if (html.length > MAX_HTML_LENGTH) {
      return refusal(`The HTML is longer than the limit of ${MAX_HTML_LENGTH} characters.`)
    }
    if (!needsSanitising) return { rendered: { html, headings }, remarks: [] }

    const { findRemovals, sanitizeHtml } = await import('./sanitize.js')
    return job.inspect
      ? { rendered: { html: '', headings: [] }, remarks: findRemovals(html) }
      : { rendered: { html: sanitizeHtml(html), headings }, remarks: [] }
  }

  return {
    parserFor,
    async convert({ markdown, inspect }, parser = parserFor(markdown)) {
      try {
        return await convert({ markdown: normalize(markdown), inspect }, parser)
      } catch (error) {
        // An overflowing stack, or a plugin that fails on this body.
        return refusal(`Rendering failed (${String(error)}).`)
      }
    },
  }
}

/** Gives both parsers, and the sanitiser, one spelling of line ends and of broken characters. */
function normalize(markdown: string): string {
  return markdown
    .replace(/^\uFEFF+/, '')
    .replace(/\r\n?/g, '\n')
    .replaceAll('\0', '\uFFFD')
    .toWellFormed()
}

function mayHoldScript(tree: Root): boolean {
  let found = false
  walk(tree, (node) => {
    found ||= node.type === 'html' || ('url' in node && isScriptUrl(node.url))
  })
  return found
}
