import { Fault, quote, TemplateError } from './errors.js'
import { PatternCache } from './pattern/cache.js'
import type { CompiledTheme, Step } from './runtime/render.js'
import { compileStatements } from './runtime/statements.js'
import { parseTemplate } from './syntax/parse.js'

/**
 * Gives the source at a theme-relative, normalised path such as `partials/head.html`.
 * It must answer only for files that lie inside the theme once symbolic links are followed.
 */
export type ReadTemplate = (path: string) => string | undefined

/** A theme's templates, each read and compiled when it is first reached. */
export class ThemeFiles implements CompiledTheme {
  readonly patterns = new PatternCache()
  /** Missing files are not remembered: a template can make up any number of names. */
  readonly #compiled = new Map<string, Step[] | TemplateError>()

  constructor(private readonly read: ReadTemplate) {}

  load(path: string): Step[] {
    let compiled = this.#compiled.get(path)
    if (!compiled) {
      compiled = this.#compile(path)
      this.#compiled.set(path, compiled)
    }
    if (compiled instanceof TemplateError) throw compiled
    return compiled
  }

  source(path: string): string {
    let source: string | undefined
    try {
      source = this.read(path)
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error)
      throw new Fault(`The template ${quote(path)} cannot be read: ${cause}`)
    }
    if (source === undefined) throw new Fault(`The theme has no template ${quote(path)}.`)
    return source
  }

  #compile(path: string): Step[] | TemplateError {
    try {
      return compileStatements(parseTemplate(path, this.source(path)).body)
    } catch (error) {
      if (error instanceof TemplateError) return error
      throw error
    }
  }
}
