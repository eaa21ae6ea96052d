import { quote } from '../errors.js'
import { COST, MAX_NESTING } from '../limits.js'
import { forbiddenKeyReason, isForbiddenKey } from '../values/value.js'
import { ExpressionParser } from './expression-parser.js'
import { Scanner } from './scanner.js'
import type { Branch, Expression, ParsedFile, Place, Statement } from './tree.js'

interface OpenBlock {
  /** As the closing tag must repeat it: `if`, `not`, `each`, `each1`. */
  name: string
  line: number
  /** Where the next statement goes. */
  body: Statement[]
  branches?: Branch[]
}

/** Throws a `TemplateError` at the first bad syntax. */
export function parseTemplate(file: string, source: string): ParsedFile {
  return new FileParser(new Scanner(file, source)).parse()
}

class FileParser {
  readonly #expressions: ExpressionParser
  readonly #root: Statement[] = []
  readonly #open: OpenBlock[] = []
  readonly #includes: ParsedFile['includes'] = []

  constructor(private readonly scanner: Scanner) {
    this.#expressions = new ExpressionParser(scanner)
  }

  parse(): ParsedFile {
    this.#text()
    while (!this.scanner.isDone) {
      this.#tag()
      this.#text()
    }
    const unclosed = this.#open.at(-1)
    if (unclosed) {
      const { name, line } = unclosed
      this.scanner.fail(`{{#${name}}} is never closed with {{/${name}}}.`, line)
    }
    return { body: this.#root, filters: this.#expressions.filters, includes: this.#includes }
  }

  #text(): void {
    const { file, line } = this.scanner
    const text = this.scanner.readText()
    if (text !== '') this.#add({ kind: 'text', place: { file, line, cost: COST.token }, text })
  }

  #tag(): void {
    const { scanner } = this
    const { file, line } = scanner
    const tokens = scanner.readTag()
    const place = { file, line, cost: tokens.length * COST.token }
    const { text } = scanner.peek()

    if (tokens.length === 0) scanner.fail('This tag is empty.', line)
    if (scanner.accept('/')) {
      this.#close(scanner.expectName('the name of a block').text, line)
    } else if (text.startsWith('#')) {
      this.#keyword(scanner.take().text.slice(1), place)
    } else if (tokens.length === 1 && /^["']/.test(text) && text.includes('.')) {
      this.#add({ kind: 'dotted', place, text: scanner.take().text.slice(1, -1) })
    } else {
      this.#add({ kind: 'print', place, value: this.#expressions.parse() })
    }
    scanner.expect('}}')
  }

  #keyword(name: string, place: Place): void {
    const { line } = place
    if (name === 'if' || name === 'not') {
      const operand = this.#expressions.parse()
      const test: Expression = name === 'if' ? operand : { kind: 'not', operand }
      const body: Statement[] = []
      const branches = [{ place, test, body }]
      this.#begin({ kind: 'if', branches }, { name, line, body, branches })
    } else if (name === 'elseif' || name === 'else') {
      this.#branch(name, place)
    } else if (/^each\d*$/.test(name)) {
      const body: Statement[] = []
      const source = this.#expressions.parse()
      this.#begin({ kind: 'each', place, source, body }, { name, line, body })
    } else if (name === 'set') {
      this.#set(place)
    } else if (name === 'include') {
      this.scanner.expect('(')
      const path = this.#expressions.parse()
      this.scanner.expect(')')
      this.#includes.push({ line, path })
      this.#add({ kind: 'include', place, path })
    } else if (name.startsWith('html_')) {
      this.#add({ kind: 'print', place, value: { kind: 'name', name } })
    } else {
      this.scanner.fail(`There is no tag ${quote(`#${name}`)}.`, line)
    }
  }

  #branch(name: 'elseif' | 'else', place: Place): void {
    const block = this.#open.at(-1)
    if (!block?.branches || (name === 'elseif' && block.name !== 'if')) {
      const owners = name === 'else' ? '{{#if}} or {{#not}}' : '{{#if}}'
      return this.scanner.fail(`{{#${name}}} must stand directly inside ${owners}.`, place.line)
    }
    if (!block.branches.at(-1)?.test) {
      this.scanner.fail(`{{#${name}}} cannot follow {{#else}}.`, place.line)
    }
    block.body = []
    const test = name === 'elseif' ? this.#expressions.parse() : undefined
    block.branches.push({ place, test, body: block.body })
  }

  #set(place: Place): void {
    const { scanner } = this
    const name = scanner.expectName('the name of a variable').text
    const keys = this.#expressions.parseKeys()
    if (name === 'true' || name === 'false' || (name === 'this' && keys.length === 0)) {
      scanner.fail(`"${name}" is reserved and cannot be set.`, place.line)
    }
    const written = keys.flatMap((key) => (key.kind === 'literal' ? String(key.value) : []))
    const forbidden = [name, ...written].find(isForbiddenKey)
    if (forbidden) scanner.fail(forbiddenKeyReason(forbidden), place.line)
    scanner.expect('=')
    this.#add({ kind: 'set', place, name, keys, value: this.#expressions.parse() })
  }

  #begin(statement: Statement, block: OpenBlock): void {
    this.#add(statement)
    if (this.#open.push(block) > MAX_NESTING) {
      this.scanner.fail(`Blocks are nested more than ${MAX_NESTING} deep.`, block.line)
    }
  }

  #close(name: string, line: number): void {
    const block = this.#open.pop()
    if (!block) return this.scanner.fail(`{{/${name}}} has no block to close.`, line)
    if (block.name !== name) {
      const opened = `{{#${block.name}}} of line ${block.line}`
      this.scanner.fail(`{{/${name}}} cannot close the ${opened}.`, line)
    }
  }

  #add(statement: Statement): void {
    const body = this.#open.at(-1)?.body ?? this.#root
    body.push(statement)
  }
}
