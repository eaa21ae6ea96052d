import { createMarkdownRenderer } from '../../../lib/markdown/index.js'

/** A renderer with the default settings, closed when the test ends. */
export function openRenderer(t, options = {}) {
  const renderer = createMarkdownRenderer({
    trustHtml: false,
    plugins: [],
    maxNesting: 100,
    cacheBytes: 1024 * 1024,
    ...options,
  })
  t.teardown(() => renderer.close())
  return renderer
}

/** Too long to be rendered anywhere but in a worker. */
export const LONG_PARAGRAPH = 'Herons wait. '.repeat(6000).trim()

export const SHOWN_AS_TEXT = /^<pre class="markdown-source">\n/
