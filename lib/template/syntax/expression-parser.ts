import { MAX_NESTING } from '../limits.js'
import { forbiddenKeyReason, isForbiddenKey } from '../values/value.js'
import type { Scanner } from './scanner.js'
import type { Expression, FilterCall, Operator } from './tree.js'

/** From loosest to tightest. Unlike JavaScript's, `&&` and `||` share a level, as do `*` and `**`. */
const LEVELS: readonly (readonly Operator[])[] = [
  ['&&', '||'],
  ['=', '==', '!=', '===', '!==', '<', '<=', '>', '>='],
  ['+', '-'],
  ['*', '/', '%', '**'],
]

export class ExpressionParser {
  /** Every filter call met so far. */
  readonly filters: FilterCall[] = []
  #depth = 0

  constructor(private readonly scanner: Scanner) {}

  parse(): Expression {
    const input = this.#choice()
    const filters: FilterCall[] = []
    while (this.scanner.accept('|')) {
      const { text: name, line } = this.scanner.expectName('the name of a filter')
      const args = this.scanner.accept('(') ? this.#list(')', () => this.#inner()) : []
      const call = { name, args, line }
      filters.push(call)
      this.filters.push(call)
    }
    return filters.length === 0 ? input : { kind: 'filtered', input, filters }
  }

  /** Any number of `.name` and `[expression]`. */
  parseKeys(): Expression[] {
    const keys: Expression[] = []
    for (;;) {
      if (this.scanner.accept('.')) {
        keys.push({ kind: 'literal', value: this.scanner.expectName('a property name').text })
      } else if (this.scanner.accept('[')) {
        keys.push(this.#inner())
        this.scanner.expect(']')
      } else {
        return keys
      }
    }
  }

  #inner(parse = () => this.parse()): Expression {
    if (++this.#depth > MAX_NESTING) {
      this.scanner.fail(`Expressions are nested more than ${MAX_NESTING} deep.`)
    }
    const expression = parse()
    this.#depth--
    return expression
  }

  #choice(): Expression {
    const test = this.#chain(0)
    if (!this.scanner.accept('?')) return test
    const then = this.#inner()
    this.scanner.expect(':')
    return { kind: 'choice', test, then, otherwise: this.#inner(() => this.#choice()) }
  }

  #chain(level: number): Expression {
    const operators = LEVELS[level]
    if (!operators) return this.#unary()
    const first = this.#chain(level + 1)
    const rest = []
    for (;;) {
      const operator = operators.find((candidate) => this.scanner.accept(candidate))
      if (!operator) return rest.length === 0 ? first : { kind: 'chain', first, rest }
      rest.push({ operator, operand: this.#chain(level + 1) })
    }
  }

  #unary(): Expression {
    const kind = this.scanner.accept('!') ? 'not' : this.scanner.accept('-') ? 'negate' : undefined
    if (kind) return { kind, operand: this.#inner(() => this.#unary()) }
    const of = this.#primary()
    const keys = this.parseKeys()
    return keys.length === 0 ? of : { kind: 'member', of, keys }
  }

  #primary(): Expression {
    const { scanner } = this
    if (scanner.accept('(')) {
      const inner = this.#inner()
      scanner.expect(')')
      return inner
    }
    if (scanner.accept('[')) return { kind: 'array', items: this.#list(']', () => this.#inner()) }
    if (scanner.accept('{'))
      return { kind: 'object', entries: this.#list('}', () => this.#entry()) }

    const { type, text } = scanner.peek()
    const isLoopToken = text === 'this' || text === '@index' || text === '@key'
    if (!isLoopToken && (type === 'symbol' || type === 'end')) scanner.unexpected('a value')
    scanner.take()
    if (isLoopToken) return { kind: text }
    if (type === 'string') return { kind: 'literal', value: text.slice(1, -1) }
    if (type === 'number') return { kind: 'literal', value: Number(text) }
    if (text === 'true' || text === 'false') return { kind: 'literal', value: text === 'true' }
    return { kind: 'name', name: text }
  }

  #entry(): [string, Expression] {
    const { scanner } = this
    const key =
      scanner.peek().type === 'string'
        ? scanner.take().text.slice(1, -1)
        : scanner.expectName('a key').text
    if (isForbiddenKey(key)) scanner.fail(forbiddenKeyReason(key))
    scanner.expect(':')
    return [key, this.#inner()]
  }

  #list<Item>(close: string, parseItem: () => Item): Item[] {
    const items: Item[] = []
    if (this.scanner.accept(close)) return items
    do items.push(parseItem())
    while (this.scanner.accept(','))
    this.scanner.expect(close)
    return items
  }
}
