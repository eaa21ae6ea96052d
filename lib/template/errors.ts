/** A template that cannot be parsed or rendered. Meant for the log, never for visitors. */
export class TemplateError extends Error {
  override readonly name = 'TemplateError'

  constructor(
    /** Relative to the theme. */
    readonly file: string,
    readonly line: number,
    readonly reason: string,
  ) {
    super(`${file}:${line}: ${reason}`)
  }
}

/** Thrown by code that does not know which tag it serves. The render adds the file and line. */
export class Fault extends Error {}

const LONGEST_QUOTE = 80

/** Text for an error message: on one line, and short whatever the template made of it. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text)
}
