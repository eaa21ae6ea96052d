type Write = (details: object, message: string) => void

/** As much of the server's logger as code outside the server needs. */
export interface Log {
  info: Write
  warn: Write
  error: Write
}
