import { quote, TemplateError } from '../errors.js'

export interface Token {
  /** `end` is the `}}` that closes the tag. */
  type: 'name' | 'number' | 'string' | 'symbol' | 'end'
  /** As written, a string with its quotes. */
  text: string
  line: number
}

const SPACE = /[ \t\r\n]*/y
const TOKEN =
  /([A-Za-z_]\w*)|(\d+(?:\.\d+)?)|("[^"]*"|'[^']*'|`[^`]*`)|@(?:index|key)\b|#[A-Za-z_]\w*|[=!]==?|[<>]=|&&|\|\||\*\*|[-+*/%<>=!|?:.,()[\]{}]/y

/** Reads a file from left to right: text up to a tag, then that tag's tokens. */
export class Scanner {
  line = 1
  #at = 0
  #tokens: Token[] = []
  #next = 0

  constructor(
    readonly file: string,
    private readonly source: string,
  ) {}

  get isDone(): boolean {
    return this.#at >= this.source.length
  }

  readText(): string {
    const tag = this.source.indexOf('{{', this.#at)
    return this.#advance((tag === -1 ? this.source.length : tag) - this.#at)
  }

  /** Reads the tag that starts here. Its tokens are then had from `peek` and `take`. */
  readTag(): readonly Token[] {
    const opened = this.line
    this.#advance(2)
    this.#tokens = []
    this.#next = 0
    for (let braces = 0; ;) {
      SPACE.lastIndex = this.#at
      this.#advance(SPACE.exec(this.source)?.[0].length ?? 0)
      if (this.isDone) this.fail('This tag is never closed with }}.', opened)
      if (braces === 0 && this.source.startsWith('}}', this.#at)) {
        this.#advance(2)
        return this.#tokens
      }
      const token = this.#readToken()
      if (token.text === '{') braces++
      if (token.text === '}' && --braces < 0) this.fail('Expected }} but found }.', token.line)
      this.#tokens.push(token)
    }
  }

  peek(): Token {
    return this.#tokens[this.#next] ?? { type: 'end', text: '}}', line: this.line }
  }

  take(): Token {
    const token = this.peek()
    this.#next++
    return token
  }

  /** Takes the next token if it is `text`. */
  accept(text: string): boolean {
    if (this.peek().text !== text) return false
    this.#next++
    return true
  }

  expect(text: string): void {
    if (!this.accept(text)) this.unexpected(text)
  }

  expectName(what: string): Token {
    return this.peek().type === 'name' ? this.take() : this.unexpected(what)
  }

  unexpected(wanted: string): never {
    const { text, line } = this.peek()
    return this.fail(`Expected ${wanted} but found ${quote(text)}.`, line)
  }

  fail(reason: string, line = this.peek().line): never {
    throw new TemplateError(this.file, line, reason)
  }

  #readToken(): Token {
    const { line } = this
    TOKEN.lastIndex = this.#at
    const match = TOKEN.exec(this.source)
    if (!match) {
      const [character = ''] = this.source.slice(this.#at, this.#at + 2)
      if ('"\'`'.includes(character)) this.fail('This string is never closed.', line)
      this.fail(`The character ${quote(character)} has no meaning in a tag.`, line)
    }
    const [whole, name, number, string] = match
    const type = name ? 'name' : number ? 'number' : string ? 'string' : 'symbol'
    return { type, text: this.#advance(whole.length), line }
  }

  #advance(length: number): string {
    const text = this.source.slice(this.#at, (this.#at += length))
    for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) this.line++
    return text
  }
}
