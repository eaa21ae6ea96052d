// Pieces of TypeScript source. Whatever a declaration's author wrote goes through one of these.

export interface Member {
  name: string
  type: string
  isOptional?: boolean
  /** Paragraphs of its doc comment. */
  notes?: (string | undefined)[]
}

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/

/** What would end the string or its line, or hide in it. */
const NEEDS_ESCAPE = /[\\'\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu

export function literal(text: string): string {
  const escaped = text.replace(NEEDS_ESCAPE, (character) =>
    `\\'`.includes(character)
      ? `\\${character}`
      : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
  return `'${escaped}'`
}

export function unionOf(texts: string[]): string {
  return [...new Set(texts)].map(literal).join(' | ')
}

export function objectOf(members: Member[]): string {
  if (members.length === 0) return 'object'
  const lines = members.flatMap(({ name, type, isOptional, notes = [] }) => {
    const key = /^[a-z_]\w*$/i.test(name) ? name : literal(name)
    return [...docComment(notes), ...`${key}${isOptional ? '?' : ''}: ${type}`.split('\n')]
  })
  return ['{', ...lines.map((line) => `  ${line}`), '}'].join('\n')
}

/** The lines of a comment. An `@` is escaped too, as `@ts-ignore` and `@internal` are commands. */
export function docComment(notes: (string | undefined)[]): string[] {
  const text = notes.flatMap((note) => note?.trim() || []).join('\n\n')
  if (text === '') return []
  const lines = text.split(LINE_BREAK).map((line) =>
    line
      .replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu, ' ')
      .replaceAll('*/', '*\\/')
      .replace(/(?<![\p{L}\p{N}])@/gu, '\\@'),
  )
  if (lines.length === 1) return [`/** ${lines.join()} */`]
  return ['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */']
}
