import fp from 'fastify-plugin'
import {
  createMarkdownRenderer,
  type MarkdownPlugin,
  type MarkdownRenderer,
} from '../lib/markdown/index.js'
import { mebibytes } from '../lib/sizes.js'

declare module 'fastify' {
  interface FastifyInstance {
    markdown: MarkdownRenderer
  }
}

export default fp(
  async (app) => {
    const { markdown, limits, cache, dir } = app.config
    const renderer = createMarkdownRenderer({
      trustHtml: markdown.trustHtml,
      plugins: markdown.plugins as MarkdownPlugin[],
      baseDir: dir,
      maxNesting: limits.markdownNesting,
      cacheBytes: mebibytes(cache.markdownMb),
    })
    app.decorate('markdown', renderer)
    app.addHook('onClose', () => renderer.close())
    // A plugin that cannot be loaded should stop the start, and not the first visitor.
    if (markdown.plugins.length > 0) await renderer.render('')
  },
  { name: 'markdown', dependencies: ['config'], fastify: '5.x' },
)
