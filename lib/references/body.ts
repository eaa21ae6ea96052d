import { toUrlPath } from '../addresses.js'
import type { Outline, Span } from '../markdown/outline.js'
import { applyReplacements, replaceAt, type Replacement } from '../replacements.js'
import { filterGently, mapGently } from '../time-slices.js'
import { findHtmlImages, type HtmlImage } from './html-images.js'
import { pointsTo, type Target } from './mentions.js'

export interface Wording {
  alt?: string
  caption?: string
}

const PLACEHOLDERS = {
  markdown: '![Image Not Found](missing-image)',
  html: '<img src="missing-image" alt="Image Not Found">',
}

const becomes = ({ start, end }: Span, text: string): Replacement => ({ start, end, text })

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }

const withEntities = (text: string, special: RegExp) =>
  text.replace(special, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`)

/** A line break could end the paragraph or the block of HTML that the image is in. */
const onOneLine = (text: string) => text.replace(/[\r\n]+/g, ' ')

/** The spans are in order and apart, and may be many. */
function isWithin({ start, end }: Span, spans: Span[]): boolean {
  let [low, high] = [0, spans.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if ((spans[middle]?.start ?? 0) <= start) low = middle + 1
    else high = middle
  }
  return end <= (spans[low - 1]?.end ?? -1)
}

interface Found {
  definitions: Outline['definitions']
  images: Outline['images']
  tags: HtmlImage[]
}

/**
 * The uses of one file in one body. Edits are made by position, so every other byte stays.
 * A body can have a hundred thousand images, so each pass over them lets requests in.
 */
export class BodyUses {
  static async find(body: string, outline: Outline, target: Target): Promise<BodyUses> {
    const isOwn = (url: string) => pointsTo(url, target)
    // Of several definitions of one label, the first counts.
    const labels = new Set<string>()
    const definitions = await filterGently(
      outline.definitions,
      ({ label, url }) => labels.size < labels.add(label).size && isOwn(url),
    )
    const ownLabels = new Set<unknown>(definitions.map(({ label }) => label))
    const images = await filterGently(outline.images, ({ url, label }) =>
      url === undefined ? ownLabels.has(label) : isOwn(url),
    )
    const tags = await filterGently(await findHtmlImages(body, outline), ({ src }) => isOwn(src))
    return new BodyUses(body, outline, target, { definitions, images, tags })
  }

  private constructor(
    private readonly body: string,
    private readonly outline: Outline,
    private readonly target: Target,
    private readonly found: Found,
  ) {}

  /** Whether the body has an image of the file. */
  get areShown(): boolean {
    return this.found.images.length + this.found.tags.length > 0
  }

  /** Whether the body shows, links or names the file outside code. */
  async exist(): Promise<boolean> {
    if (this.areShown || this.found.definitions.length > 0) return true
    const prose = await replaceAt(this.body, this.outline.code, (code) => [becomes(code, ' ')])
    return [this.target.url, toUrlPath(this.target.url)].some((url) => prose.includes(url))
  }

  /** The body with a placeholder for each image of the file. */
  async cleaned(): Promise<string> {
    const { definitions, images, tags } = this.found
    const shown = new Set(images.map(({ label }) => label))
    const linked = new Set(this.outline.linkLabels)
    const spent = definitions.filter(({ label }) => shown.has(label) && !linked.has(label))
    return applyReplacements(this.body, [
      ...(await mapGently(images, (image) => becomes(image, PLACEHOLDERS.markdown))),
      ...(await mapGently(tags, (tag) => becomes(tag, PLACEHOLDERS.html))),
      ...(await mapGently(spent, (definition) => becomes(this.#withItsLine(definition), ''))),
    ])
  }

  async reworded({ alt, caption }: Wording): Promise<string> {
    const { images, tags } = this.found
    const lists: Replacement[][] = []
    if (alt !== undefined) {
      lists.push(await mapGently(images, (image) => this.#withAlt(image, onOneLine(alt))))
      lists.push(await mapGently(tags, (tag) => this.#withAltAttribute(tag, onOneLine(alt))))
    }
    if (caption !== undefined) {
      const captions = new Set(tags.flatMap((tag) => tag.caption ?? []))
      lists.push(await mapGently(captions, (span) => this.#withCaption(span, onOneLine(caption))))
    }
    return applyReplacements(this.body, lists.flat())
  }

  #withAlt(image: Outline['images'][number], alt: string): Replacement {
    const { start, end, label } = image
    const written = this.body.slice(start, end)
    const close = endOfAlt(written)
    // A backtick could pair with a later one, and a pipe would end a table's cell.
    const text = alt.replace(
      isWithin(image, this.outline.tables) ? /[\\[\]`|]/g : /[\\[\]`]/g,
      '\\$&',
    )
    // In `![label]` and `![label][]` the old text is the label too.
    const rest = written.slice(close + 1)
    const isOwnLabel = label !== undefined && (rest === '' || rest === '[]')
    return { start, end, text: `![${text}]${isOwnLabel ? `[${written.slice(2, close)}]` : rest}` }
  }

  #withAltAttribute(tag: HtmlImage, alt: string): Replacement {
    const special = isWithin(tag, this.outline.tables) ? /[&<>"|]/g : /[&<>"]/g
    const text = `alt="${withEntities(alt, special)}"`
    const existing = tag.attributes.find(({ name }) => name === 'alt')
    if (existing) return { start: existing.start, end: existing.end, text }
    const end = tag.attributes.at(-1)?.end ?? tag.start
    return { start: end, end, text: ` ${text}` }
  }

  /** Between tags that stand inside a paragraph, text is read as Markdown too. */
  #withCaption(span: Span, caption: string): Replacement {
    const isPureHtml = isWithin({ start: span.start - 1, end: span.end + 1 }, this.outline.html)
    return becomes(span, withEntities(caption, isPureHtml ? /[&<>]/g : /[&<>\\`*_~[\]|]/g))
  }

  #withItsLine({ start, end }: Span): Span {
    const lineStart = this.body.lastIndexOf('\n', start) + 1
    if (this.body.slice(lineStart, start).trim() !== '') return { start, end }
    return {
      start: lineStart,
      end: end + (/^[ \t]*\r?\n?/.exec(this.body.slice(end))?.[0].length ?? 0),
    }
  }
}

/** The bracket that closes `![`, passing over escapes, code and inner pairs. */
function endOfAlt(image: string): number {
  let depth = 0
  for (const { 0: mark, index } of image.matchAll(
    /\\[^]|(?<!`)(`+)(?!`)[^]*?(?<!`)\1(?!`)|[[\]]/g,
  )) {
    if (mark === '[') depth++
    else if (mark === ']' && --depth === 0) return index
  }
  return image.indexOf(']')
}
