import { decodeHTMLAttribute } from 'entities/decode'
import { type Attribute, attributesOf, tagsIn } from '../html-tags.js'
import type { Outline, Span } from '../markdown/outline.js'
import { replaceAt } from '../replacements.js'
import { timeSlices } from '../time-slices.js'

export interface HtmlImage extends Span {
  src: string
  /** Positions are in the body. */
  attributes: Attribute[]
  /** The text of the caption of the figure that the image is in. */
  caption?: Span
}

/** The `img` tags of a body. A figure may reach over several blocks of HTML. */
export async function findHtmlImages(body: string, outline: Outline): Promise<HtmlImage[]> {
  const html = await htmlOnly(body, outline)
  const [images, pause] = [[] as HtmlImage[], timeSlices()]
  const figures: { images: HtmlImage[]; captionStart?: number; caption?: Span }[] = []
  const open: typeof figures = []
  for (const { name, text, start, end } of tagsIn(html)) {
    await pause()
    const figure = open.at(-1)
    if (name === 'img') {
      const attributes = attributesOf(text, start)
      const src = decodeHTMLAttribute(attributes.find((each) => each.name === 'src')?.value ?? '')
      const image = { start, end, src, attributes }
      images.push(image)
      figure?.images.push(image)
    } else if (name === 'figure') {
      const opened = { images: [] }
      figures.push(opened)
      open.push(opened)
    } else if (name === '/figure') open.pop()
    else if (figure && name === 'figcaption') figure.captionStart = end
    else if (name === '/figcaption' && figure?.captionStart !== undefined) {
      figure.caption ??= { start: figure.captionStart, end: start }
    }
  }
  // A caption under several pictures is not any one picture's to replace.
  for (const { images: shown, caption } of figures) {
    await pause()
    if (new Set(shown.map(({ src }) => src)).size > 1) continue
    for (const image of shown) image.caption = caption
  }
  return images
}

/** The body with spaces for all that is not HTML, such as a quote's `>`, so that positions hold. */
function htmlOnly(body: string, { html }: Outline): Promise<string> {
  let done = 0
  return replaceAt(body.slice(0, html.at(-1)?.end ?? 0), html, ({ start, end, value }) => {
    const gap = { start: done, end: start, text: ' '.repeat(start - done) }
    const written = body.slice(start, end)
    done = end
    return written === value ? [gap] : [gap, { start, end, text: unmarked(written, value) }]
  })
}

function unmarked(written: string, value: string): string {
  const lines = value.split('\n')
  const masked = written.split('\n').map((line, n) => {
    const kept = Math.min(line.length, lines[n]?.trimStart().length ?? 0)
    return line.slice(line.length - kept).padStart(line.length)
  })
  return masked.join('\n')
}
