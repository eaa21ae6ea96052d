/** Text that is known to be HTML. Anything else is escaped on its way into a page. */
export class Html {
  constructor(readonly source: string) {}
}

type Content = Html | string | number | false | null | undefined | Content[]

function toSource(content: Content): string {
  if (content instanceof Html) return content.source
  if (Array.isArray(content)) return content.map(toSource).join('')
  if (content === false) return ''
  return String(content ?? '').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
}

/** A template whose values are safe in an element and in a quoted attribute. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(parts.map((part, index) => part + toSource(values[index])).join(''))
}
