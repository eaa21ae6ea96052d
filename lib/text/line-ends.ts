const LINE_END = /\r\n?|\n/g

export function toLineFeeds(text: string): string {
  return text.includes('\r') ? text.replace(LINE_END, '\n') : text
}

export function withLineEnds(text: string, lineEnd: string): string {
  return text.replace(LINE_END, lineEnd)
}

/** The line end that a text uses: its first, or LF if it has none. */
export function lineEndOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? '\n'
}

/** Turns an offset in `toLineFeeds(text)` into the same place in `text`. */
export function originalOffset(text: string, offset: number): number {
  let shifted = offset
  let at = text.indexOf('\r\n')
  for (; at !== -1 && at < shifted; at = text.indexOf('\r\n', at + 2)) shifted++
  return shifted
}

/**
 * Gives `edited`, a changed copy of `toLineFeeds(original)`, its line ends back. Where they are
 * mixed, a line that stayed keeps its own, and any other takes that of the line it displaced.
 */
export function restoreLineEnds(original: string, edited: string): string {
  if (!original.includes('\r')) return edited
  const ends = original.match(LINE_END) ?? []
  const oldLines = original.split(LINE_END)
  const newLines = edited.split('\n')
  const origins = matchLines(oldLines, newLines)

  let origin = -1
  let lastEnd = ''
  const restored = newLines.map((line, index) => {
    if (index === newLines.length - 1) return line
    origin = origins[index] ?? origin + 1
    const end = ends[origin] ?? ends[0] ?? '\n'
    // After a CR, the LF of an empty line would read as the second half of a CRLF.
    lastEnd = line === '' && end === '\n' && lastEnd === '\r' ? '\r' : end
    return line + lastEnd
  })
  return restored.join('')
}

/** For each new line, the index of the old line that it repeats. */
function matchLines(oldLines: string[], newLines: string[]): (number | undefined)[] {
  const shortest = Math.min(oldLines.length, newLines.length)
  let head = 0
  while (head < shortest && oldLines[head] === newLines[head]) head++
  let tail = 0
  while (head + tail < shortest && oldLines.at(-1 - tail) === newLines.at(-1 - tail)) tail++

  const unmatched = new Map<string | undefined, number[]>()
  for (let index = oldLines.length - tail - 1; index >= head; index--) {
    const indexes = unmatched.get(oldLines[index]) ?? []
    indexes.push(index)
    unmatched.set(oldLines[index], indexes)
  }
  return newLines.map((line, index) => {
    if (index < head) return index
    if (index >= newLines.length - tail) return index + oldLines.length - newLines.length
    return unmatched.get(line)?.pop()
  })
}
