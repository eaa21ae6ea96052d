import { joinTexts, slicesOf } from '../long-text.js'
import { mapGently } from '../time-slices.js'
import type { RenderedMarkdown } from './types.js'

/** Shows a body as it was typed. Works in slices, so that other requests go on meanwhile. */
export async function renderAsText(markdown: string): Promise<RenderedMarkdown> {
  const escaped = await mapGently(slicesOf(markdown), (slice) =>
    slice.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
  )
  // Browsers drop a line break that follows <pre>; without this one they would drop the body's.
  const html = joinTexts(['<pre class="markdown-source">\n', ...escaped, '</pre>\n'])
  return { html, headings: [] }
}
