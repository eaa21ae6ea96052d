import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { transformSync } from 'esbuild'
import { Type } from 'typebox'
import ts from 'typescript'
import { aerieCommand } from '../../commands/program.js'
import { variableName } from '../../lib/config/environment.js'
import { digestOf } from '../../lib/digest.js'
import { PACKAGE_ROOT } from '../../lib/package.js'
import { ConfigValues } from '../../schemas/config.js'

const inPackage = (...path) => join(PACKAGE_ROOT, ...path)
const filesIn = (folder) => readdirSync(inPackage(folder)).map((name) => `${folder}/${name}`)

function* exportsAndHooks() {
  const entries = { 'aerie-cms': 'app.ts', 'aerie-cms/client': 'client/index.ts' }
  const roots = ['app.ts', 'plugin-types.ts', 'lib/aether-names.ts', ...filesIn('client')]
  const options = {
    noResolve: true,
    types: [],
    lib: ['lib.es5.d.ts'],
    module: ts.ModuleKind.NodeNext,
  }
  const program = ts.createProgram(
    roots.map((file) => inPackage(file)),
    options,
  )
  const checker = program.getTypeChecker()
  for (const [entry, file] of Object.entries(entries)) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(inPackage(file)))
    for (const symbol of checker.getExportsOfModule(module)) {
      yield `export ${entry} ${symbol.name}`
      if (!/^(Aerie(Filters|Actions|Hooks)|Client|ClientOptions|\w+Manager)$/.test(symbol.name))
        continue
      const own = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
      for (const { name } of checker.getDeclaredTypeOfSymbol(own).getProperties()) {
        yield `export ${entry} ${symbol.name}.${name}`
      }
    }
  }
}

function* commandsAndFlags(command, above = 'command') {
  const name = `${above} ${command.name()}`
  yield name
  for (const [n] of command.registeredArguments.entries()) yield `${name} argument ${n + 1}`
  for (const { short, long } of command.options) {
    for (const flag of [short, long].filter(Boolean)) yield `${name} ${flag}`
  }
  for (const each of command.commands) yield* commandsAndFlags(each, name)
}

function* configuration(schema, above = '') {
  for (const [key, property] of Object.entries(schema.properties)) {
    if (Type.IsObject(property)) yield* configuration(property, `${above}${key}.`)
    else yield `config ${above}${key} ${variableName(above + key)}`
  }
}

/** By their code, without its layout or comments: one that has run somewhere must never change. */
function* migrations() {
  for (const file of ['lib/state/migrations', 'lib/cluster/migrations'].flatMap(filesIn)) {
    const source = readFileSync(inPackage(file), 'utf8')
    const words = transformSync(source, { loader: 'ts' }).code.match(/\w+/g)
    yield `migration ${file} ${digestOf(words.join(' '))}`
  }
}

/** Every name that a program or a script can rely on, apart from those of the API. */
export const promisedNames = () => [
  ...exportsAndHooks(),
  ...commandsAndFlags(aerieCommand()),
  ...configuration(ConfigValues),
  ...migrations(),
]
