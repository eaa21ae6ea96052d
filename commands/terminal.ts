const PROGRESS_INTERVAL_MS = 100
const BAR_WIDTH = 24
const CLEAR_LINE = '\r\x1b[K'

/** File names and content may hold control characters, which a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '\uFFFD')
}

export function quoted(name: string): string {
  return `"${printable(name)}"`
}

/** With commas between thousands. `toLocaleString` would first load its data, for 20 ms. */
export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',')

export function plural(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`
}

/** Rows of cells, as columns two spaces apart. */
export function table(rows: string[][]): string {
  const widths = rows[0]?.map((_, n) => Math.max(...rows.map((row) => row[n]?.length ?? 0))) ?? []
  return rows
    .map((row) => row.map((cell, n) => printable(cell).padEnd(widths[n] ?? 0)))
    .map((cells) => cells.join('  ').trimEnd())
    .join('\n')
}

/** One line that is rewritten while long work goes on. Outside a terminal it prints nothing. */
export function progressLine(stream = process.stderr) {
  let shownAt = performance.now()
  let isShown = false
  return {
    show(describe: () => string): void {
      if (!stream.isTTY || performance.now() - shownAt < PROGRESS_INTERVAL_MS) return
      shownAt = performance.now()
      isShown = true
      // The cursor goes back, so that a log line overwrites ours and does not follow it.
      stream.write(`${CLEAR_LINE}${describe()}\r`)
    },
    clear(): void {
      if (isShown) stream.write(CLEAR_LINE)
      isShown = false
    },
  }
}

/** As `progressLine`, for work whose size is known. */
export function progressBar(stream = process.stderr) {
  const line = progressLine(stream)
  let shown = ''
  return {
    /** `done` and `total` are in any unit, and `label` follows the percentage. */
    show(done: number, total: number, label: string): void {
      line.show(() => (shown = drawBar(total > 0 ? done / total : 1, label, stream.columns || 80)))
    },
    /** Takes the bar away while `print` writes whole lines, and puts it back below them. */
    printAbove(print: () => void): void {
      if (shown) stream.write(CLEAR_LINE)
      print()
      if (shown) stream.write(`${shown}\r`)
    },
    clear(): void {
      line.clear()
      shown = ''
    },
  }
}

/** Never as wide as the terminal: a line that wraps cannot be rewritten. */
function drawBar(ratio: number, label: string, columns: number): string {
  const share = Math.min(Math.max(ratio, 0), 1)
  const width = Math.min(BAR_WIDTH, Math.floor(columns / 3))
  const bar = '█'.repeat(Math.floor(share * width)).padEnd(width, '░')
  const percent = `${Math.floor(share * 100)}%`.padStart(4)
  return `${bar} ${percent}  ${printable(label)}`.slice(0, columns - 1)
}

interface LogRecord {
  level: number
  msg?: string
  file?: string
  line?: number
  err?: { stack?: string }
}

/** Where the log goes: as sentences to a terminal, and as JSON lines to anything else. */
export function logDestination(stream = process.stderr): { write(json: string): void } {
  // A line that cannot be written, as to a file on a full disk, must not end the server.
  stream.on('error', () => undefined)
  if (!stream.isTTY) return stream
  return {
    write(json) {
      const { level, msg = '', file, line, err } = JSON.parse(json) as LogRecord
      const label = level >= 50 ? 'error: ' : level >= 40 ? 'warning: ' : ''
      const place = file ? `${[file, line].filter(Boolean).join(':')}: ` : ''
      const stack = level >= 50 && err?.stack ? `${err.stack}\n` : ''
      stream.write(`${CLEAR_LINE}${label}${printable(place + msg)}\n${stack}`)
    },
  }
}
