/** Latin letters whose stroke or ligature Unicode does not take apart. */
const PLAIN_LETTERS: Partial<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ħ: 'h',
  ı: 'i',
}

const STROKED = new RegExp(`[${Object.keys(PLAIN_LETTERS).join('')}]`, 'g')

/** For text in lower case. */
export function withPlainLetters(text: string): string {
  return text.replace(STROKED, (letter) => PLAIN_LETTERS[letter] ?? letter)
}
