const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i

/** A number if the text is one beyond doubt, which `1,200` is not. */
export function numberIn(text: string): number | string {
  return DECIMAL.test(text.trim()) ? numberOrText(Number(text), text) : text
}

/** A number, unless JSON would lose it: infinity, or an integer with too many digits, stays text. */
export function numberOrText(number: number, written: string): number | string {
  const isRounded = /^-?\d{16,}$/.test(written) && String(number) !== written
  return Number.isFinite(number) && !isRounded ? number : written
}
