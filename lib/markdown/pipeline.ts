import type { Root } from 'mdast'
import { remark } from 'remark'
import remarkGfm from 'remark-gfm'
import remarkHtml from 'remark-html'
import { cutBetweenTags } from '../html-tags.js'
import { isLightHtml, isLightMarkdown } from './cost.js'
import { assignHeadingIds } from './heading-ids.js'
import { findInternalLinks } from './links.js'
import { loadNativeParser, suitsNativeParser } from './native-parser.js'
import { findExcessNesting } from './nesting.js'
import { normalize } from './normalize.js'
import { outlineOf } from './outline.js'
import { loadPlugin } from './site-plugins.js'
import { markSourceLines } from './source-lines.js'
import { type Job, type MarkdownOptions, type Outcome, type ParserName, refusal } from './types.js'
import { isScriptUrl } from './urls.js'
import { walk } from './walk.js'

// These bound the memory that one body takes in the server, and the work on it there.
const MAX_HTML_LENGTH = 16 * 1024 * 1024
const MAX_HEADINGS = 20_000
const MAX_FINDINGS = 5000

export type PipelineSettings = Required<
  Pick<MarkdownOptions, 'trustHtml' | 'maxNesting' | 'plugins' | 'baseDir'>
>

/** Neither method rejects: a body that cannot be converted gets a refusal. */
export interface Pipeline {
  /** Runs to the end on the calling thread, however long that takes. */
  convert(job: Job): Promise<Outcome>
  /** For a body that is light for the native parser. Gives up before a step that could be slow. */
  convertIfLight(job: Job): Promise<Outcome | undefined>
}

/** The outcome of every step but the sanitiser, and the HTML that it has yet to see, if any. */
type Draft = Outcome & { untrustedHtml?: string }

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

  function prepare({ markdown: typed, inspect, outline = false, parser }: Job): Required<Job> {
    const markdown = normalize(typed)
    const chosen: ParserName = parseNatively && suitsNativeParser(markdown) ? 'native' : 'stock'
    // An outline's offsets are in the text as it is written.
    return { markdown: outline ? typed : markdown, inspect, outline, parser: parser ?? chosen }
  }

  async function parse({ markdown, inspect, outline, parser }: Job): Promise<Root> {
    if (parser === 'native' && parseNatively) return parseNatively(markdown, { position: inspect })
    const tree = processor.parse(markdown)
    if (!hasPlugins || outline) return tree
    // A plugin that links to headings needs their ids. Headings that it adds get theirs later.
    assignHeadingIds(tree)
    return (await processor.run(tree, markdown)) as Root
  }

  async function draft(job: Job): Promise<Draft> {
    const excess = findExcessNesting(job.markdown, maxNesting)
    if (excess) return refusal(excess.message, excess.line)

    const tree = await parse(job)
    if (job.outline) return { remarks: [], outline: outlineOf(tree) }
    const headings = assignHeadingIds(tree)
    if (headings.length > MAX_HEADINGS) {
      return refusal(`There are more headings than the limit of ${MAX_HEADINGS}.`)
    }

    const links = job.inspect ? findInternalLinks(tree) : undefined
    // A plugin can make any element from the body's text, and the tree need not show it.
    const needsSanitising = !trustHtml && (hasPlugins || mayHoldScript(tree))
    if (needsSanitising && job.inspect) markSourceLines(tree)
    const html = processor.stringify(tree)
    if (html.length > MAX_HTML_LENGTH) return refuseLength()
    return needsSanitising
      ? { rendered: { html: '', headings }, remarks: [], links, untrustedHtml: html }
      : { rendered: { html: cutBetweenTags(html), headings }, remarks: [], links }
  }

  return {
    async convert(job) {
      return withFewFindings(await finish(await draft(prepare(job)).catch(refuseFailure), job))
    },

    async convertIfLight(job) {
      const prepared = prepare(job)
      if (prepared.parser === 'stock' && !isLightMarkdown(job.markdown, 'stock')) return undefined
      const drafted: Draft = await draft(prepared).catch(refuseFailure)
      return isLightHtml(drafted.untrustedHtml ?? '') ? finish(drafted, job) : undefined
    },
  }
}

async function finish({ untrustedHtml, ...outcome }: Draft, job: Job): Promise<Outcome> {
  if (untrustedHtml === undefined || outcome.rendered === undefined) return outcome
  const { findRemovals, sanitizeHtml } = await import('./sanitize.js')
  try {
    const html = sanitizeHtml(untrustedHtml)
    if (html.length > MAX_HTML_LENGTH) return refuseLength()
    const remarks = job.inspect ? findRemovals(untrustedHtml) : []
    return { ...outcome, rendered: { ...outcome.rendered, html: cutBetweenTags(html) }, remarks }
  } catch (error) {
    return refuseFailure(error)
  }
}

function withFewFindings(outcome: Outcome): Outcome {
  const cut = (findings: { line: number }[], what: string) => {
    const [first] = findings.splice(MAX_FINDINGS)
    return first ? [{ line: first.line, message: `Only the first ${MAX_FINDINGS} ${what}.` }] : []
  }
  outcome.remarks.push(
    ...cut(outcome.remarks, 'removals from a body are listed'),
    ...cut(outcome.links ?? [], 'links in a body are checked'),
  )
  return outcome
}

function refuseLength(): Outcome {
  return refusal(`The HTML is longer than the limit of ${MAX_HTML_LENGTH} characters.`)
}

/** For a stack that overflows, or a plugin that fails on this body. */
function refuseFailure(error: unknown): Outcome {
  return refusal(`Rendering failed (${String(error)}).`)
}

function mayHoldScript(tree: Root): boolean {
  let found = false
  walk(tree, (node) => {
    found ||= node.type === 'html' || ('url' in node && isScriptUrl(node.url))
  })
  return found
}
