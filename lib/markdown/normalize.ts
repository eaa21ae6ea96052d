/** Gives both parsers, and the sanitiser, one spelling of line ends and of broken characters. */
export function normalize(markdown: string): string {
  return markdown
    .replace(/^\uFEFF+/, '')
    .replace(/\r\n?/g, '\n')
    .replaceAll('\0', '\uFFFD')
    .toWellFormed()
}
