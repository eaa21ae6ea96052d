import type { AnyText } from '../long-text.js'
import { checkTemplate, type TemplateProblem } from './check.js'
import type { RenderOptions } from './options.js'
import { LongHtml } from './output/long-html.js'
import { Render } from './runtime/render.js'
import { type ReadTemplate, ThemeFiles } from './theme-files.js'
import { Mark, Marked } from './values/marked.js'
import type { Fields } from './values/value.js'

export { TemplateError } from './errors.js'
export { hasUnsafeScheme } from './output/urls.js'
export { later, withGetters } from './values/later.js'
export type { ReadTemplate, RenderOptions, TemplateProblem }

export interface Templates {
  /**
   * Throws only `TemplateError`, and whatever the host's own getters and callbacks throw.
   * `data` is never changed, and a getter or a `later` in it runs only if its value is wanted.
   * A long page is cut between its tags.
   */
  render(path: string, data: object, options: RenderOptions): AnyText
  /** What is wrong with one file, as far as can be told without rendering it. */
  check(path: string): TemplateProblem[]
}

/** The templates of one theme. Each is compiled once, so make a new set when the theme changes. */
export function createTemplates(read: ReadTemplate): Templates {
  const files = new ThemeFiles(read)
  return {
    render: (path, data, options) => new Render(files, path, data as Fields, options).run(),
    check: (path) => checkTemplate(path, files),
  }
}

/** Marks a string as trusted HTML, at any depth of the data. `String` and JSON give the markup. */
export function html(markup: string): object {
  return new Marked(markup, Mark.html)
}

/** `html`, for markup of any length. */
export async function bodyHtml(markup: AnyText): Promise<object> {
  return typeof markup === 'string' ? html(markup) : LongHtml.from(markup)
}
