import { escapeHtml } from '../../html-escape.js'

/** Markup. Any plain string that goes into a page is text, and is escaped. */
export class Html {
  constructor(readonly source: string) {}
}

type Part = Html | string | false | undefined | Part[]

function sourceOf(part: Part): string {
  if (Array.isArray(part)) return part.map(sourceOf).join('')
  return part instanceof Html ? part.source : escapeHtml(part || '')
}

export function markup(strings: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(strings.map((text, index) => text + sourceOf(parts[index])).join(''))
}

/** Text in which backticks mark code, the only Markdown that is shown as such. */
export function prose(text = ''): Html {
  const pieces = text.split(/`([^`]+)`/)
  return markup`${pieces.map((piece, index) => (index % 2 ? markup`<code>${piece}</code>` : piece))}`
}

export function joined(parts: Html[], separator: string): Html {
  return markup`${parts.map((part, index) => [index > 0 && separator, part])}`
}
