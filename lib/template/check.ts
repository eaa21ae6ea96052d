import { Fault, TemplateError } from './errors.js'
import { FILTERS, unknownFilterReason } from './filters/index.js'
import { resolveInclude } from './runtime/include-path.js'
import { parseTemplate } from './syntax/parse.js'
import type { Expression, ParsedFile, Statement } from './syntax/tree.js'
import type { ThemeFiles } from './theme-files.js'

export interface TemplateProblem {
  line: number
  /** An error fails every render of the file; a warning only one that reaches the tag. */
  level: 'error' | 'warning'
  message: string
}

export function checkTemplate(path: string, files: ThemeFiles): TemplateProblem[] {
  let parsed: ParsedFile
  try {
    parsed = parseTemplate(path, files.source(path))
  } catch (error) {
    if (error instanceof Fault) return [{ line: 1, level: 'error', message: error.message }]
    if (!(error instanceof TemplateError)) throw error
    return [{ line: error.line, level: 'error', message: error.reason }]
  }

  const problems: TemplateProblem[] = []
  const alwaysRun = new Set(parsed.body.flatMap(certainPartsOf))
  const levelOf = (part: object) => (alwaysRun.has(part) ? 'error' : 'warning')
  for (const call of parsed.filters) {
    if (FILTERS.has(call.name)) continue
    problems.push({
      line: call.line,
      level: levelOf(call),
      message: unknownFilterReason(call.name),
    })
  }
  for (const { line, path: expression } of parsed.includes) {
    for (const written of literalsOf(expression)) {
      try {
        files.source(resolveInclude(written, path))
      } catch (error) {
        if (!(error instanceof Fault)) throw error
        problems.push({ line, level: levelOf(expression), message: error.message })
      }
    }
  }
  return problems.sort((first, second) => first.line - second.line)
}

/** The literal include, or the filters, that a tag outside every block is sure to reach. */
function certainPartsOf(statement: Statement): object[] {
  if (statement.kind === 'include') return statement.path.kind === 'literal' ? [statement.path] : []
  return statement.kind === 'print' && statement.value.kind === 'filtered'
    ? statement.value.filters
    : []
}

/** The values that an expression can be seen to give without any data. */
function literalsOf(expression: Expression): string[] {
  if (expression.kind === 'literal') return [String(expression.value)]
  if (expression.kind !== 'choice') return []
  return [...literalsOf(expression.then), ...literalsOf(expression.otherwise)]
}
