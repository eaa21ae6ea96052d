const PROGRESS_INTERVAL_MS = 100
const CLEAR_LINE = '\r\x1b[K'

/** File names and content may hold control characters, which a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '\uFFFD')
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`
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

interface LogRecord {
  level: number
  msg?: string
  file?: string
  line?: number
  err?: { stack?: string }
}

/** Where the log goes: as sentences to a terminal, and as JSON lines to anything else. */
export function logDestination(stream = process.stderr): { write(json: string): void } {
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
