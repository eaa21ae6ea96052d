import fp from 'fastify-plugin'
import type { StoredDocument } from '../lib/content-index/stored-document.js'
import { markdownFieldsIn } from '../lib/fields/conform.js'
import { rebaseHtml } from '../lib/html-urls.js'
import { type Answer, htmlAnswer } from '../lib/http/answer.js'
import type { AnyText } from '../lib/long-text.js'
import { withResponsiveImages } from '../lib/references/responsive-images.js'
import { bodyHtml, createTemplates, type Templates, withGetters } from '../lib/template/index.js'
import type { ActiveTheme } from '../lib/themes/theme.js'
import { timeSlices } from '../lib/time-slices.js'
import { commonVariables } from '../lib/website/common-variables.js'
import { resolvedFieldsOf } from '../lib/website/declared-fields.js'
import { chooseTemplate, type Scene, type Variables, type View } from '../lib/website/visit.js'

type VariableSource = (scene: Scene, template: string) => Variables

/** Turns a template and its data into HTML. */
export interface Renderer {
  /** Throws a `TemplateError`, which names the file and the line. */
  render(scene: Scene, view: View): Promise<Answer>
  /** The template that `render` would use, and exactly the data that it would give it. */
  prepare(scene: Scene, view: View): Promise<{ template: string; data: Variables }>
  /** As a page shows it, with the sizes of its images. */
  renderMarkdown(scene: Scene, markdown: string): Promise<AnyText>
  /** Lets another concern add variables to every page. */
  addVariables(source: VariableSource): void
}

declare module 'fastify' {
  interface FastifyInstance {
    renderer: Renderer
  }
}

export const DATA_FILTER = 'template_data'

/** The smallest unit that `timeAgo` shows. */
const CLOCK_TICK_MS = 1000

export default fp(
  async (app) => {
    const sources: VariableSource[] = []
    const compiled = new WeakMap<ActiveTheme, Templates>()

    function templatesOf(theme: ActiveTheme): Templates {
      const templates = compiled.get(theme) ?? createTemplates((path) => theme.templates.get(path))
      compiled.set(theme, templates)
      return templates
    }

    async function renderMarkdown({ content }: Scene, text: string): Promise<AnyText> {
      const rendered = await app.markdown.render(text)
      return withResponsiveImages(rendered.html, (url) => content.image(url))
    }

    async function variablesOf(scene: Scene, document: StoredDocument): Promise<Variables> {
      const content = await bodyHtml(
        await renderMarkdown(scene, await scene.content.bodyOf(document)),
      )
      const { fields, collection } = document
      if (Object.keys(collection.fields).length === 0) return { content }
      const aerieFields: Variables = await resolvedFieldsOf(scene.content, document)
      for (const { key, text } of markdownFieldsIn(fields, collection.fields)) {
        aerieFields[key] = await bodyHtml(await renderMarkdown(scene, text))
      }
      return { content, aerieFields }
    }

    async function gather(scene: Scene, view: View): ReturnType<Renderer['prepare']> {
      const [template, pause] = [chooseTemplate(scene.theme, view.candidates), timeSlices()]
      const data = Object.assign(commonVariables(scene, view, app.menu.items()), view.variables)
      for (const source of sources) Object.assign(data, source(scene, template))
      // The body is read before any pause, in which a save could take it away.
      if (view.document) Object.assign(data, await variablesOf(scene, view.document))
      if (view.moreVariables) Object.assign(data, await view.moreVariables())
      await pause()
      return { template, data }
    }

    const renderer: Renderer = {
      addVariables: (source) => void sources.push(source),

      renderMarkdown,

      async prepare(scene, view) {
        const { template, data } = await gather(scene, view)
        return {
          template,
          data: await app.hooks.applyFilters(DATA_FILTER, withGetters(data), template),
        }
      },

      async render(scene, view) {
        const hasFilter = app.hooks.hasFilter(DATA_FILTER)
        const { template, data } = await (hasFilter
          ? renderer.prepare(scene, view)
          : gather(scene, view))
        // Nothing tells us when a filter would give other data, so such a page is never kept.
        let expiresAt = hasFilter ? 0 : Infinity
        const page = templatesOf(scene.theme).render(template, data, {
          timezone: app.documents.timezone,
          limits: app.config.limits.template,
          log: (label, value) => app.log.debug({ template, value }, label),
          onClockRead: () => (expiresAt = Math.min(expiresAt, Date.now() + CLOCK_TICK_MS)),
        })
        const body = await rebaseHtml(page, scene.visit.basePath)
        return Object.assign(htmlAnswer(body, view.status), { expiresAt })
      },
    }
    app.decorate('renderer', renderer)
  },
  {
    name: 'renderer',
    dependencies: ['config', 'documents', 'hooks', 'markdown', 'menu'],
    fastify: '5.x',
  },
)
