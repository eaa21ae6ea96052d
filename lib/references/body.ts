import { toUrlPath } from '../addresses.js'
import { applyReplacements, type Replacement } from '../html-tags.js'
import type { Outline, Span } from '../markdown/outline.js'
import { timeSlices } from '../time-slices.js'
import { findHtmlImages, type HtmlImage } from './html-images.js'
import { pointsTo, type Target } from './mentions.js'

export interface Wording {
  alt?: string
  caption?: string
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }

const withEntities = (text: string, special: RegExp) =>
  text.replace(special, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`)

/** A line break could end the paragraph or the block of HTML that the image is in. */
const onOneLine = (text: string) => text.replace(/[\r\n]+/g, ' ')

const isWithin = ({ start, end }: Span, spans: Span[]) =>
  spans.some((span) => span.start <= start && end <= span.end)

/** The uses of one file in one body. Edits are made by position, so every other byte stays. */
export class BodyUses {
  readonly #definitions: Outline['definitions']
  readonly #images: Outline['images']
  readonly #tags: HtmlImage[]

  /** A body can have tens of thousands of images, so this lets requests in while it reads them. */
  static async find(body: string, outline: Outline, target: Target): Promise<BodyUses> {
    const pause = timeSlices()
    const images: Outline['images'] = []
    for (const image of outline.images) {
      if (image.url === undefined || pointsTo(image.url, target)) images.push(image)
      await pause()
    }
    return new BodyUses(body, { ...outline, images }, target)
  }

  /** `outline` has no image with the URL of another file. */
  private constructor(
    private readonly body: string,
    private readonly outline: Outline,
    private readonly target: Target,
  ) {
    // Of several definitions of one label, the first counts.
    const byLabel = new Map(outline.definitions.toReversed().map((each) => [each.label, each]))
    this.#definitions = [...byLabel.values()].filter(({ url }) => pointsTo(url, target))
    this.#images = outline.images.filter(
      ({ url, label }) =>
        url !== undefined || this.#definitions.some((each) => each.label === label),
    )
    this.#tags = findHtmlImages(body, outline).filter(({ src }) => pointsTo(src, target))
  }

  /** Whether the body has an image of the file. */
  get areShown(): boolean {
    return this.#images.length + this.#tags.length > 0
  }

  /** Whether the body shows, links or names the file outside code. */
  get exist(): boolean {
    if (this.areShown || this.#definitions.length > 0) return true
    const prose = applyReplacements(
      this.body,
      this.outline.code.map((span) => ({ ...span, text: ' ' })),
    )
    return [this.target.url, toUrlPath(this.target.url)].some((url) => prose.includes(url))
  }

  /** The body with a placeholder for each image of the file. */
  cleaned(): string {
    const spent = this.#definitions.filter(
      ({ label }) =>
        this.#images.some((image) => image.label === label) &&
        !this.outline.linkLabels.includes(label),
    )
    return applyReplacements(this.body, [
      ...this.#images.map((image) => ({ ...image, text: '![Image Not Found](missing-image)' })),
      ...this.#tags.map((tag) => ({
        ...tag,
        text: '<img src="missing-image" alt="Image Not Found">',
      })),
      ...spent.map((definition) => ({ ...this.#withItsLine(definition), text: '' })),
    ])
  }

  reworded({ alt, caption }: Wording): string {
    const replacements: Replacement[] = []
    if (alt !== undefined) {
      replacements.push(...this.#images.map((image) => this.#withAlt(image, onOneLine(alt))))
      replacements.push(...this.#tags.map((tag) => this.#withAltAttribute(tag, onOneLine(alt))))
    }
    if (caption !== undefined) {
      const captions = new Set(this.#tags.flatMap((tag) => tag.caption ?? []))
      replacements.push(...[...captions].map((span) => this.#withCaption(span, onOneLine(caption))))
    }
    return applyReplacements(this.body, replacements)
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
    return { ...span, text: withEntities(caption, isPureHtml ? /[&<>]/g : /[&<>\\`*_~[\]|]/g) }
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
