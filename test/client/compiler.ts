import { join } from 'node:path'
import ts from 'typescript'
import { PACKAGE_ROOT } from '../../lib/package.js'

/** Stricter than the project's own, since the client's users may be. */
const OPTIONS = {
  strict: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  verbatimModuleSyntax: true,
  noErrorTruncation: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  lib: ['lib.es2022.d.ts', 'lib.dom.d.ts'],
  types: ['node'],
  typeRoots: [join(PACKAGE_ROOT, 'node_modules/@types')],
}

/**
 * One program of `sources`, by path below the package, as if they were files there. They import
 * `aerie-cms/client` from dist/, as users do.
 */
export function compile(sources) {
  const pathOf = (name) => join(PACKAGE_ROOT, name).replaceAll('\\', '/')
  const texts = new Map(Object.entries(sources).map(([name, text]) => [pathOf(name), text]))
  const host = ts.createCompilerHost(OPTIONS)
  const { readFile, fileExists } = host
  host.readFile = (path) => texts.get(path) ?? readFile(path)
  host.fileExists = (path) => texts.has(path) || fileExists(path)
  const program = ts.createProgram([...texts.keys()], OPTIONS, host)

  function errorsIn(name) {
    const file = program.getSourceFile(pathOf(name))
    const found = [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ]
    return found.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))
  }

  /** The names in a file that neither its own folder nor TypeScript's standard library declares. */
  function foreignNamesIn(name) {
    const [file, checker, names] = [
      program.getSourceFile(pathOf(name)),
      program.getTypeChecker(),
      [],
    ]
    const isAtHand = (declaration) => {
      const source = declaration.getSourceFile()
      return (
        program.isSourceFileDefaultLibrary(source) ||
        source.fileName.startsWith(pathOf(join(name, '..')))
      )
    }
    function visit(node) {
      const symbol =
        ts.isIdentifier(node) || ts.isStringLiteral(node)
          ? checker.getSymbolAtLocation(node)
          : undefined
      if (symbol?.declarations?.some(isAtHand) === false) names.push(node.text)
      ts.forEachChild(node, visit)
    }
    visit(file)
    return [...file.typeReferenceDirectives.map(({ fileName }) => fileName), ...names]
  }
  return { errorsIn, foreignNamesIn }
}
