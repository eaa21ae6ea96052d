import { setImmediate } from 'node:timers/promises'
import type { RenderedMarkdown } from './types.js'

const SLICE_LENGTH = 64 * 1024

/** Shows a body as it was typed. Works in slices, so that other requests go on meanwhile. */
export async function renderAsText(markdown: string): Promise<RenderedMarkdown> {
  // Browsers drop a line break that follows <pre>; without this one they would drop the body's.
  let html = '<pre class="markdown-source">\n'
  for (let start = 0; start < markdown.length; start += SLICE_LENGTH) {
    if (start > 0) await setImmediate()
    const slice = markdown.slice(start, start + SLICE_LENGTH)
    html += slice.replace(/&/g, '&amp;').replace(/</g, '&lt;').replace(/>/g, '&gt;')
  }
  return { html: `${html}</pre>\n`, headings: [] }
}
