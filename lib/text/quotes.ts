/** Trims a word, and takes off the quotes that a word processor has made of straight ones. */
export const withoutCurlyQuotes = (text: string): string =>
  text.trim().replace(/^[“‘„](.*)[”’“]$/, '$1')
